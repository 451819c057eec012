format_sources += files('container.c', 'inflate.c', 'metadata.c', 'psf.c', 'tag-block.c')
