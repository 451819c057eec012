test('playback', executable('test-playback', 'playback/playback.c', dependencies: playback), protocol: 'tap', suite: 'unit')

rig_dependencies = [
  hostile,
  gst_audio,
  dependency('gstreamer-check-1.0', include_type: 'system'),
  dependency('gstreamer-pbutils-1.0', include_type: 'system'),
]
rig = static_library('rig', 'rig.c', 'rig-songs.c', dependencies: rig_dependencies)
rig_sources = get_option('b_sanitize') == 'thread' ? files('tsan-glib.c') : []

# Only the stock plugins that the tests use are loaded, so that what else is installed cannot matter.
plugin_environment = {
  'GST_PLUGIN_PATH': meson.project_build_root() / 'gst',
  'GST_PLUGIN_LOADING_WHITELIST': ':'.join('gstreamer', 'gst-plugins-base', 'gst-plugins-good', 'psfdec'),
  'GST_REGISTRY': meson.current_build_dir() / 'registry.bin',
  # The scanner is not built with the sanitizers, so it could not load a plugin that is.
  'GST_REGISTRY_FORK': 'no',
  'GIO_USE_VFS': 'local',
  'G_SLICE': 'always-malloc',
  # Calls from GLib and GStreamer themselves are ordered by atomics that it cannot see.
  'TSAN_OPTIONS': 'ignore_noninstrumented_modules=1:halt_on_error=1',
  'LSAN_OPTIONS': 'fast_unwind_on_malloc=0:malloc_context_size=10:print_suppressions=0:suppressions='
  + meson.current_source_dir() / 'leaks.supp',
  'CK_TAP_LOG_FILE_NAME': '-',
}

foreach name : ['decode', 'files', 'seek', 'storms', 'threads', 'tracks']
  test(
    'element-' + name,
    executable('test-' + name, name + '.c', rig_sources, export_dynamic: true, link_with: rig, dependencies: rig_dependencies),
    depends: [plugin, demo_psf],
    env: plugin_environment,
    suite: 'element',
    timeout: 600,
  )
endforeach
