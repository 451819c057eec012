/* Seeks, and changes of track or timing, from the application's threads. */
#include "gst/psfdec-private.h"

#include "gst/tag-map.h"

#define SWITCH_PATIENCE (500 * G_TIME_SPAN_MILLISECOND)

typedef struct {
    double rate;
    GstFormat format;
    GstSeekFlags flags;
    GstSeekType start_type;
    GstSeekType stop_type;
    gint64 start;
    gint64 stop;
} Seek;

static Seek parse_seek(GstEvent *event)
{
    Seek seek;
    gst_event_parse_seek(event, &seek.rate, &seek.format, &seek.flags, &seek.start_type,
                         &seek.start, &seek.stop_type, &seek.stop);
    return seek;
}

/* Where one end of a seek lies. FALSE if it counts back from the end of a stream that has none. */
static gboolean resolve(GstSeekType type, gint64 value, GstClockTime present, GstClockTime duration,
                        gint64 *time)
{
    *time = type == GST_SEEK_TYPE_SET   ? value
            : type == GST_SEEK_TYPE_END ? (gint64)(duration + value)
                                        : (gint64)present;
    return type != GST_SEEK_TYPE_END || GST_CLOCK_TIME_IS_VALID(duration);
}

gboolean psfdec_move_segment(GstPsfDec *self, GstEvent *event, GstSegment *segment)
{
    Seek seek = parse_seek(event);
    GstSegment moved = *segment;
    moved.duration = timeline_frames_to_time(self->timeline, timeline_frames(self->timeline));
    /* With this flag the base class would drop the stamped tick and its audio. */
    seek.flags &= ~GST_SEEK_FLAG_TRICKMODE_NO_AUDIO;
    gboolean moves = seek.start_type != GST_SEEK_TYPE_NONE || seek.flags & GST_SEEK_FLAG_FLUSH;
    gboolean stops_early = seek.stop_type == GST_SEEK_TYPE_END && seek.stop != 0;

    gint64 start = 0, stop = 0;
    if (!resolve(seek.start_type, seek.start, moves ? moved.position : moved.start, moved.duration,
                 &start))
        return FALSE;
    gboolean has_stop = resolve(seek.stop_type, seek.stop, moved.stop, moved.duration, &stop);
    start = MAX(start, 0);
    /* gst_segment_do_seek() treats a start after the stop as a programming error. */
    if ((stops_early && (!has_stop || stop < 0)) || (GstClockTime)start > (GstClockTime)stop ||
        !gst_segment_do_seek(&moved, seek.rate, GST_FORMAT_TIME, seek.flags,
                             moves ? GST_SEEK_TYPE_SET : GST_SEEK_TYPE_NONE, start,
                             GST_SEEK_TYPE_SET, stop, NULL))
        return FALSE;
    *segment = moved;
    return TRUE;
}

/* Queues a seek for the task. With the object lock held. */
static void queue_seek(GstPsfDec *self, GstEvent *event)
{
    GstSegment target = self->segment;
    if (self->timeline && psfdec_move_segment(self, event, &target)) {
        self->position = target.position;
        self->task_phase = TASK_RESTING;
    }
    g_queue_push_tail(&self->seeks, gst_event_ref(event));
    g_cond_broadcast(&self->changed);
}

/* Stops the task and empties what is downstream. With `control` held. */
static void flush(GstPsfDec *self, guint32 seqnum)
{
    GstEvent *start = gst_event_new_flush_start();
    gst_event_set_seqnum(start, seqnum);
    gst_pad_push_event(GST_AUDIO_DECODER_SRC_PAD(self), start);
    psfdec_task_halt(self);

    GstEvent *stop = gst_event_new_flush_stop(TRUE);
    gst_event_set_seqnum(stop, seqnum);
    psfdec_base_sink_event(self, stop);
    /* The tags may have been on their way. */
    self->tagged_track = -1;
}

static void post_segment_start(GstPsfDec *self, GstClockTime position, guint32 seqnum)
{
    GstMessage *message =
        gst_message_new_segment_start(GST_OBJECT(self), GST_FORMAT_TIME, (gint64)position);
    gst_message_set_seqnum(message, seqnum);
    gst_element_post_message(GST_ELEMENT(self), message);
}

gboolean psfdec_seek(GstPsfDec *self, GstEvent *owned)
{
    g_autoptr(GstEvent) event = owned;
    Seek seek = parse_seek(event);
    guint32 seqnum = gst_event_get_seqnum(event);
    if (seek.format != GST_FORMAT_TIME || seek.rate <= 0 ||
        seek.flags & GST_SEEK_FLAG_INSTANT_RATE_CHANGE)
        return FALSE;

    /* A seek without a flush may come from the task itself, as it reports the end of a segment. */
    gboolean flushing = (seek.flags & GST_SEEK_FLAG_FLUSH) != 0;
    g_autoptr(GRecMutexLocker) control G_GNUC_UNUSED =
        flushing ? g_rec_mutex_locker_new(&self->control) : NULL;
    GST_OBJECT_LOCK(self);
    gboolean loaded = self->timeline != NULL;
    gboolean repeated = seqnum == self->last_seek_seqnum; /* each sink behind a tee sends it */
    GstSegment target = self->segment;
    gboolean valid = !loaded || psfdec_move_segment(self, event, &target);
    if (valid)
        self->last_seek_seqnum = seqnum;
    GST_OBJECT_UNLOCK(self);
    if (repeated || !valid)
        return repeated;

    if (loaded && flushing)
        flush(self, seqnum);
    if (seek.flags & GST_SEEK_FLAG_SEGMENT)
        post_segment_start(self, loaded ? target.position : (GstClockTime)seek.start, seqnum);
    GST_OBJECT_LOCK(self);
    queue_seek(self, event);
    GST_OBJECT_UNLOCK(self);
    if (loaded && flushing)
        psfdec_task_start(self);
    return TRUE;
}

void psfdec_announce(GstPsfDec *self, gboolean updated)
{
    GST_OBJECT_LOCK(self);
    g_autoptr(GstToc) toc = self->timeline ? tag_map_toc(self->timeline) : NULL;
    GST_OBJECT_UNLOCK(self);

    gst_element_post_message(GST_ELEMENT(self), gst_message_new_duration_changed(GST_OBJECT(self)));
    /* A message only: from an event, flacenc and wavenc would write cue sheets that mean nothing.
     */
    if (toc)
        gst_element_post_message(GST_ELEMENT(self),
                                 gst_message_new_toc(GST_OBJECT(self), toc, updated));
}

/* Plays the current programme from the start, or an album from the chapter of track `number`. */
static void restart(GstPsfDec *self, guint number, guint32 seqnum)
{
    flush(self, seqnum);

    g_autoptr(GError) error = NULL;
    GST_OBJECT_LOCK(self);
    Programme programme = psfdec_programme(self);
    if (programme_check(&programme, self->timeline->song, &error))
        timeline_set_programme(self->timeline, &programme);
    guint64 start = 0;
    if (timeline_is_album(self->timeline) && number && number <= self->timeline->chapters->len)
        start = g_array_index(self->timeline->chapters, Chapter, number - 1).start;
    g_autoptr(GstEvent) seek = gst_event_new_seek(
        self->segment.rate, GST_FORMAT_TIME, GST_SEEK_FLAG_FLUSH, GST_SEEK_TYPE_SET,
        (gint64)timeline_frames_to_time(self->timeline, start), GST_SEEK_TYPE_SET, -1);
    gst_event_set_seqnum(seek, seqnum);
    self->last_seek_seqnum = seqnum;
    queue_seek(self, seek);
    GST_OBJECT_UNLOCK(self);

    if (error)
        psfdec_post_error(self, error);
    psfdec_announce(self, TRUE);
    psfdec_task_start(self);
}

gboolean psfdec_toc_select(GstPsfDec *self, GstEvent *owned)
{
    g_autoptr(GstEvent) event = owned;
    g_autofree char *uid = NULL;
    gst_event_parse_toc_select(event, &uid);
    guint number = tag_map_toc_track(uid);
    guint32 seqnum = gst_event_get_seqnum(event);

    g_rec_mutex_lock(&self->control);
    GST_OBJECT_LOCK(self);
    gboolean valid = self->timeline && number && number <= self->timeline->song->tracks->len;
    gboolean fresh = valid && seqnum != self->last_seek_seqnum;
    gboolean selects = fresh && !timeline_is_album(self->timeline);
    if (selects)
        self->selected_track = number;
    GST_OBJECT_UNLOCK(self);
    if (fresh)
        restart(self, number, seqnum);
    g_rec_mutex_unlock(&self->control);

    if (selects)
        g_object_notify(G_OBJECT(self), "track");
    return valid;
}

/* A flush can stall a pipeline for good while playbin is still linking its sink, or while the state
 * changes. So wait for the first preroll, as an application does before it seeks, and take the
 * lock that its seek takes. An error or a stop ends the wait too.
 * Returns a reference to the outermost bin, with its state locked. */
static GstElement *hold_pipeline(GstElement *element)
{
    GstObject *object = gst_object_ref(element);
    for (GstObject *parent; (parent = gst_object_get_parent(object)); object = parent)
        gst_object_unref(object);
    GstElement *pipeline = GST_ELEMENT(object);

    GstState state = GST_STATE_VOID_PENDING;
    gst_element_get_state(pipeline, &state, NULL, 0);
    if (state < GST_STATE_PAUSED)
        gst_element_get_state(pipeline, NULL, NULL, GST_CLOCK_TIME_NONE);
    GST_STATE_LOCK(pipeline);
    return pipeline;
}

static void switch_tracks(GstElement *element, G_GNUC_UNUSED gpointer unused)
{
    GstPsfDec *self = GST_PSF_DEC(element);
    g_autoptr(GstElement) pipeline = hold_pipeline(element);
    g_rec_mutex_lock(&self->control);
    GST_OBJECT_LOCK(self);
    guint64 asked = self->switches_asked;
    gboolean due = self->timeline && !self->flushing && self->switches_done < asked;
    guint number = self->switch_to_chapter ? psfdec_programme(self).track : 0;
    GST_OBJECT_UNLOCK(self);
    if (due)
        restart(self, number, gst_util_seqnum_next());

    GST_OBJECT_LOCK(self);
    self->switches_done = asked;
    g_cond_broadcast(&self->changed);
    GST_OBJECT_UNLOCK(self);
    g_rec_mutex_unlock(&self->control);
    GST_STATE_UNLOCK(pipeline);
}

/* A property may be set from a streaming thread, where a flush would deadlock. So another thread
 * flushes, and this one waits for that only as long as it can take when nothing is in its way. */
void psfdec_switch_tracks(GstPsfDec *self, Property changed)
{
    GST_OBJECT_LOCK(self);
    gboolean loaded = self->timeline != NULL;
    guint64 ticket = loaded ? ++self->switches_asked : 0;
    self->switch_to_chapter = changed == PROP_TRACK;
    GST_OBJECT_UNLOCK(self);
    if (!loaded)
        return;

    gst_element_call_async(GST_ELEMENT(self), switch_tracks, NULL, NULL);
    gint64 deadline = g_get_monotonic_time() + SWITCH_PATIENCE;
    GST_OBJECT_LOCK(self);
    while (self->switches_done < ticket && self->task_thread != g_thread_self() &&
           g_cond_wait_until(&self->changed, GST_OBJECT_GET_LOCK(self), deadline))
        continue;
    GST_OBJECT_UNLOCK(self);
}

/* The stream goes on from the same position, as if it had always had the new times. */
void psfdec_retime(GstPsfDec *self)
{
    GST_OBJECT_LOCK(self);
    gboolean loaded = self->timeline != NULL;
    if (loaded) {
        Programme programme = psfdec_programme(self);
        programme.track = self->timeline->programme.track;
        programme.all_tracks = self->timeline->programme.all_tracks;
        timeline_set_programme(self->timeline, &programme);
    }
    GST_OBJECT_UNLOCK(self);
    if (loaded)
        psfdec_announce(self, TRUE);
}
