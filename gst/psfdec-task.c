/* The task that plays a loaded song. Each turn is one short step, so a flush never waits long. */
#include "gst/psfdec-private.h"

typedef enum { TURN_PAUSE, TURN_PLAY, TURN_FINISH, TURN_SEND_EOS } Turn;

static void apply_seeks(GstPsfDec *self)
{
    for (GstEvent *seek; (seek = g_queue_pop_head(&self->seeks)); gst_event_unref(seek)) {
        if (!psfdec_move_segment(self, seek, &self->segment))
            continue;
        self->position = self->segment.position;
        self->frame = timeline_time_to_frames(self->timeline, self->position);
        self->seqnum = gst_event_get_seqnum(seek);
        self->segment_pending = TRUE;
        self->task_phase = TASK_PLAYING;
    }
}

/* Waits for something to do. For TURN_PLAY it sets the chapter, and the frames left to the stop. */
static Turn next_turn(GstPsfDec *self, guint64 *frames_left)
{
    g_autoptr(GMutexLocker) lock G_GNUC_UNUSED = g_mutex_locker_new(GST_OBJECT_GET_LOCK(self));
    for (;;) {
        self->task_thread = self->halted || self->flushing ? NULL : g_thread_self();
        if (!self->task_thread)
            return TURN_PAUSE;
        apply_seeks(self);
        if (self->task_phase == TASK_SONG_OVER && self->upstream_eos)
            return TURN_SEND_EOS;
        if (self->task_phase == TASK_PLAYING)
            break;
        g_cond_wait(&self->changed, GST_OBJECT_GET_LOCK(self));
    }

    const Chapter *chapter = timeline_locate(self->timeline, self->frame);
    guint64 stop = timeline_time_to_frames(self->timeline, self->segment.stop);
    if (!chapter || self->frame >= stop)
        return TURN_FINISH;
    self->chapter = *chapter;
    *frames_left = stop - self->frame;
    return TURN_PLAY;
}

static void set_phase(GstPsfDec *self, TaskPhase phase)
{
    GST_OBJECT_LOCK(self);
    /* A seek that is waiting takes the song up again, so upstream must not move on. */
    self->task_phase = g_queue_is_empty(&self->seeks) ? phase : TASK_RESTING;
    g_cond_broadcast(&self->changed);
    GST_OBJECT_UNLOCK(self);
}

static void finish(GstPsfDec *self)
{
    GST_OBJECT_LOCK(self);
    gboolean looping = (self->segment.flags & GST_SEGMENT_FLAG_SEGMENT) != 0;
    GstClockTime end = timeline_frames_to_time(self->timeline, timeline_frames(self->timeline));
    if (self->frame >= timeline_time_to_frames(self->timeline, self->segment.stop))
        self->segment.position = self->segment.stop;
    end = MIN(end, self->segment.position);
    GST_OBJECT_UNLOCK(self);

    set_phase(self, looping ? TASK_RESTING : TASK_SONG_OVER);
    if (!looping)
        return;
    GstMessage *message =
        gst_message_new_segment_done(GST_OBJECT(self), GST_FORMAT_TIME, (gint64)end);
    gst_message_set_seqnum(message, self->seqnum);
    gst_element_post_message(GST_ELEMENT(self), message);
    psfdec_push_end(self, gst_event_new_segment_done(GST_FORMAT_TIME, (gint64)end));
}

static void push(GstPsfDec *self)
{
    GstFlowReturn flow = psfdec_push_block(self);
    if (flow == GST_FLOW_OK) {
        self->frame += self->block.frames;
        GST_OBJECT_LOCK(self);
        self->segment.position = timeline_frames_to_time(self->timeline, self->frame);
        if (g_queue_is_empty(&self->seeks))
            self->position = self->segment.position;
        GST_OBJECT_UNLOCK(self);
    } else if (flow == GST_FLOW_FLUSHING) {
        set_phase(self, TASK_RESTING);
    } else if (flow == GST_FLOW_EOS) {
        finish(self);
    } else {
        GST_ELEMENT_FLOW_ERROR(self, flow);
        set_phase(self, TASK_SONG_OVER);
    }
}

static void play(GstPsfDec *self, guint64 frames_left)
{
    g_autoptr(GError) error = NULL;
    PlayerStatus status =
        player_step(self->player, &self->chapter, self->frame - self->chapter.start, frames_left,
                    &self->block, &error);
    psfdec_post_player_warnings(self, self->player);

    switch (status) {
    case PLAYER_WORKING: break;
    case PLAYER_READY: push(self); break;
    case PLAYER_SILENT:
        GST_OBJECT_LOCK(self);
        timeline_note_silence(self->timeline, self->chapter.track, self->block.silent_from);
        GST_OBJECT_UNLOCK(self);
        psfdec_announce(self, TRUE);
        break;
    case PLAYER_FAILED:
        psfdec_post_error(self, error);
        set_phase(self, TASK_SONG_OVER);
        break;
    }
}

static void turn(gpointer data)
{
    GstPsfDec *self = data;
    guint64 frames_left = 0;
    switch (next_turn(self, &frames_left)) {
    case TURN_PAUSE: gst_pad_pause_task(GST_AUDIO_DECODER_SRC_PAD(self)); break;
    case TURN_PLAY: play(self, frames_left); break;
    case TURN_FINISH: finish(self); break;
    case TURN_SEND_EOS:
        psfdec_push_end(self, gst_event_new_eos());
        set_phase(self, TASK_EOS);
        break;
    }
}

void psfdec_task_start(GstPsfDec *self)
{
    GST_OBJECT_LOCK(self);
    gboolean flushing = self->flushing;
    self->halted = FALSE;
    GST_OBJECT_UNLOCK(self);
    if (!flushing)
        gst_pad_start_task(GST_AUDIO_DECODER_SRC_PAD(self), turn, self, NULL);
}

void psfdec_task_halt(GstPsfDec *self)
{
    GST_OBJECT_LOCK(self);
    self->halted = TRUE;
    g_cond_broadcast(&self->changed);
    GST_OBJECT_UNLOCK(self);

    GstPad *srcpad = GST_AUDIO_DECODER_SRC_PAD(self);
    gst_pad_pause_task(srcpad);
    /* A task that is being stopped has left the pad, but may be in its last turn. */
    GST_PAD_STREAM_LOCK(srcpad);
    GST_PAD_STREAM_UNLOCK(srcpad);
}
