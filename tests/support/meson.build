support = declare_dependency(
  link_with: static_library('support', 'deflate.c', 'folder.c', 'listen.c', 'psf.c', 'seed.c', dependencies: formats),
  dependencies: formats,
)
