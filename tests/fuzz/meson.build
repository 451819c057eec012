fuzzers += {
  'loader': files('loader.c'),
  'tags': files('tags.c', '../../gst/playback/timeline.c', '../../gst/tag-map.c'),
  'typefind': files('typefind.c', '../../gst/typefind.c'),
}

# Without libFuzzer the targets are only compiled, which keeps them under the compiler's checks.
foreach name, sources : fuzzers
  arguments = {'sources': [sources, 'play.c'], 'dependencies': [support, gstreamer]}
  if get_option('fuzz')
    executable('fuzz-' + name, kwargs: arguments, link_args: '-fsanitize=fuzzer')
  else
    static_library('fuzz-' + name, kwargs: arguments)
  endif
endforeach
