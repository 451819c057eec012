/* The sink side: collecting a file, loading it, and handing over to the next. */
#include "gst/psfdec-private.h"

#include "formats/text.h"
#include "gst/gio-opener.h"

static void post_warnings(GstPsfDec *self, const GPtrArray *sentences)
{
    for (guint i = 0; sentences && i < sentences->len; i++)
        psfdec_post_warning(self, g_ptr_array_index(sentences, i));
}

static Song *read_song(GstPsfDec *self, GCancellable *cancellable, GError **error)
{
    g_auto(Settings) settings;
    GST_OBJECT_LOCK(self);
    settings_init_copy(&settings, &self->settings);
    g_autoptr(GPtrArray) config_warnings = g_steal_pointer(&self->config_warnings);
    GST_OBJECT_UNLOCK(self);
    post_warnings(self, config_warnings);

    g_autoptr(GBytes) bytes = g_byte_array_free_to_bytes(self->input);
    self->input = g_byte_array_new();
    g_autoptr(GioOpener) opener =
        gio_opener_new(bytes, self->uri, settings_text(&settings, PROP_SIBLING_DIR), cancellable);
    if (self->input_phase == INPUT_OVERFLOWED) {
        format_fail_size(error, opener->song->name, FORMAT_MAX_FILE_SIZE);
        return NULL;
    }
    LoadOptions options = settings_load_options(&settings, &opener->opener);
    if (options.tag_encoding && !text_encoding_exists(options.tag_encoding)) {
        g_autofree char *shown = text_for_message(options.tag_encoding);
        format_fail(error, opener->song,
                    "cannot be read with tag-encoding \"%s\": no such character "
                    "set is known.",
                    shown);
        return NULL;
    }

    Song *song = format_load(opener->song, &options, error);
    if (song)
        post_warnings(self, song->warnings);
    return song;
}

/* Boots the first track until its rate is known. 0 on failure or when cancelled. */
static guint find_rate(GstPsfDec *self, const Song *song, Player *player, GCancellable *cancellable,
                       GError **error)
{
    GST_OBJECT_LOCK(self);
    Programme programme = psfdec_programme(self);
    GST_OBJECT_UNLOCK(self);
    if (!programme_check(&programme, song, error))
        return 0;

    guint track = programme_first_track(&programme, song);
    guint rate = 0;
    while (!g_cancellable_is_cancelled(cancellable) &&
           player_find_rate(player, track, &rate, error) == PLAYER_WORKING)
        continue;
    psfdec_post_player_warnings(self, player);
    return rate;
}

/* Makes the timeline, which tells other threads that a song is loaded. */
static gboolean publish(GstPsfDec *self, const Song *song, guint rate, GError **error)
{
    GST_OBJECT_LOCK(self);
    Programme programme = psfdec_programme(self);
    gboolean valid = programme_check(&programme, song, error);
    if (valid) {
        self->timeline = timeline_new(song, rate, &programme);
        self->task_phase = TASK_PLAYING;
        self->position = 0;
        gst_segment_init(&self->segment, GST_FORMAT_TIME);
    }
    GST_OBJECT_UNLOCK(self);
    return valid;
}

static gboolean start_song(GstPsfDec *self, GCancellable *cancellable, GError **error)
{
    g_autoptr(Song) song = read_song(self, cancellable, error);
    if (!song)
        return FALSE;
    g_autoptr(Player) player = player_new(song);
    guint rate = find_rate(self, song, player, cancellable, error);
    if (!rate)
        return FALSE;

    g_autoptr(GRecMutexLocker) control G_GNUC_UNUSED = g_rec_mutex_locker_new(&self->control);
    if (!publish(self, song, rate, error))
        return FALSE;
    GST_INFO_OBJECT(self, "loaded \"%s\": %s at %u Hz", song->name, song->codec, rate);
    GST_PAD_STREAM_LOCK(GST_AUDIO_DECODER_SRC_PAD(self));
    self->song = g_steal_pointer(&song);
    self->player = g_steal_pointer(&player);
    self->rate = rate;
    self->frame = 0;
    self->seqnum = gst_util_seqnum_next();
    self->segment_pending = TRUE;
    self->tagged_track = -1;
    self->has_format = FALSE;
    GST_PAD_STREAM_UNLOCK(GST_AUDIO_DECODER_SRC_PAD(self));
    psfdec_announce(self, FALSE);
    psfdec_task_start(self);
    return TRUE;
}

static void load(GstPsfDec *self)
{
    GST_OBJECT_LOCK(self);
    g_autoptr(GCancellable) cancellable = g_object_ref(self->cancellable);
    GST_OBJECT_UNLOCK(self);

    g_autoptr(GError) error = NULL;
    self->input_phase = start_song(self, cancellable, &error) ? INPUT_LOADED : INPUT_REFUSED;
    if (error && !g_cancellable_is_cancelled(cancellable))
        psfdec_post_error(self, error);
}

void psfdec_unload(GstPsfDec *self)
{
    g_rec_mutex_lock(&self->control);
    psfdec_task_halt(self);
    GST_OBJECT_LOCK(self);
    /* Seeks that came before any file wait for one. */
    if (self->timeline || self->flushing)
        g_queue_clear_full(&self->seeks, (GDestroyNotify)gst_mini_object_unref);
    g_clear_pointer(&self->timeline, timeline_free);
    self->selected_track = 0;
    self->last_seek_seqnum = GST_SEQNUM_INVALID;
    self->upstream_eos = FALSE;
    GST_OBJECT_UNLOCK(self);
    g_clear_pointer(&self->player, player_free);
    g_clear_pointer(&self->song, song_free);
    g_rec_mutex_unlock(&self->control);

    g_byte_array_unref(self->input);
    self->input = g_byte_array_new();
    self->input_phase = INPUT_COLLECTING;
}

void psfdec_set_flushing(GstPsfDec *self, gboolean flushing)
{
    GST_OBJECT_LOCK(self);
    self->flushing = flushing;
    if (!flushing) {
        g_object_unref(self->cancellable);
        self->cancellable = g_cancellable_new();
    }
    g_autoptr(GCancellable) cancellable = g_object_ref(self->cancellable);
    g_cond_broadcast(&self->changed);
    GST_OBJECT_UNLOCK(self);
    if (flushing)
        g_cancellable_cancel(cancellable);
}

GstFlowReturn psfdec_collect(G_GNUC_UNUSED GstPad *pad, GstObject *parent, GstBuffer *buffer)
{
    GstPsfDec *self = GST_PSF_DEC(parent);
    if (self->input_phase != INPUT_COLLECTING) {
        gst_buffer_unref(buffer);
        return GST_FLOW_EOS;
    }

    GByteArray *input = self->input;
    gsize had = input->len;
    gsize offered = gst_buffer_get_size(buffer);
    gsize size = MIN(offered, FORMAT_MAX_FILE_SIZE - had);
    if (size) {
        g_byte_array_set_size(input, had + size);
        gst_buffer_extract(buffer, 0, input->data + had, size);
    }
    gst_buffer_unref(buffer);

    /* The rest of a file that is not ours or is too large need not be read: loading says why. */
    gboolean can_tell = had < FORMAT_PROBE_SIZE && input->len >= FORMAT_PROBE_SIZE;
    gboolean foreign = can_tell && !format_detect(input->data, input->len);
    if (!foreign && size == offered)
        return GST_FLOW_OK;
    self->input_phase = foreign ? INPUT_COLLECTING : INPUT_OVERFLOWED;
    load(self);
    return GST_FLOW_EOS;
}

/* With the object lock held. */
static gboolean is_playing(const GstPsfDec *self)
{
    return self->timeline && !self->flushing &&
           self->task_phase != (self->upstream_eos ? TASK_EOS : TASK_SONG_OVER);
}

/* Takes what has come as a whole file, and returns when it has been played. */
void psfdec_drain(GstPsfDec *self)
{
    if (self->input_phase == INPUT_COLLECTING && self->input->len)
        load(self);
    GST_OBJECT_LOCK(self);
    while (is_playing(self))
        g_cond_wait(&self->changed, GST_OBJECT_GET_LOCK(self));
    GST_OBJECT_UNLOCK(self);
}

/* FALSE if a seek has taken the song up again. */
static gboolean unload_if_over(GstPsfDec *self)
{
    g_rec_mutex_lock(&self->control);
    GST_OBJECT_LOCK(self);
    gboolean over = !is_playing(self);
    self->halted |= over;
    GST_OBJECT_UNLOCK(self);
    if (over)
        psfdec_unload(self);
    g_rec_mutex_unlock(&self->control);
    return over;
}

static gboolean start_stream(GstPsfDec *self, GstEvent *event)
{
    /* In a playlist the next file may follow with no EOS between. */
    do
        psfdec_drain(self);
    while (self->input_phase != INPUT_COLLECTING && !unload_if_over(self));

    g_autoptr(GstQuery) query = gst_query_new_uri();
    g_clear_pointer(&self->uri, g_free);
    if (gst_pad_peer_query(GST_AUDIO_DECODER_SINK_PAD(self), query))
        gst_query_parse_uri(query, &self->uri);
    return psfdec_base_sink_event(self, event);
}

static gboolean end_stream(GstPsfDec *self, GstEvent *event)
{
    if (self->input_phase == INPUT_COLLECTING)
        load(self);
    if (self->input_phase == INPUT_REFUSED)
        return gst_pad_push_event(GST_AUDIO_DECODER_SRC_PAD(self), event);

    gst_event_unref(event);
    GST_OBJECT_LOCK(self);
    self->upstream_eos = TRUE;
    g_cond_broadcast(&self->changed);
    GST_OBJECT_UNLOCK(self);
    return TRUE;
}

gboolean psfdec_sink_event(GstPsfDec *self, GstEvent *event)
{
    switch (GST_EVENT_TYPE(event)) {
    case GST_EVENT_STREAM_START: return start_stream(self, event);
    case GST_EVENT_EOS: return end_stream(self, event);
    case GST_EVENT_SEGMENT:
    case GST_EVENT_SEGMENT_DONE:
    case GST_EVENT_GAP:
        /* These speak of bytes; the task makes its own. */
        gst_event_unref(event);
        return TRUE;
    case GST_EVENT_FLUSH_START: psfdec_set_flushing(self, TRUE); break;
    case GST_EVENT_FLUSH_STOP:
        psfdec_unload(self);
        psfdec_set_flushing(self, !gst_pad_is_active(GST_AUDIO_DECODER_SRC_PAD(self)));
        break;
    default: break;
    }
    return psfdec_base_sink_event(self, event);
}
