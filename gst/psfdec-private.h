/* What the parts of the element share.
 *
 * A file is collected whole and loaded in upstream's thread (psfdec-input.c). A task on the source
 * pad then plays it (psfdec-task.c), driving the base class one block at a time (psfdec-output.c).
 * Seeks and changes of track come from any thread (psfdec-control.c) and never go upstream.
 *
 * Lock order: the pipeline's state lock, `control`, the source pad's stream lock, the base class's
 * stream lock, the object lock. The base class holds its lock while a push blocks, so queries take
 * only the last. */
#pragma once

#include <gio/gio.h>

#include "gst/playback/gain.h"
#include "gst/playback/player.h"
#include "gst/psfdec.h"
#include "gst/settings.h"

#define GST_CAT_DEFAULT psfdec_debug

typedef enum {
    INPUT_COLLECTING,
    INPUT_OVERFLOWED,
    INPUT_LOADED,
    INPUT_REFUSED,
} InputPhase;

typedef enum {
    TASK_PLAYING,
    TASK_SONG_OVER, /* all is pushed but EOS, which waits for upstream's */
    TASK_EOS,
    TASK_RESTING, /* after a segment seek's end, or a flush from downstream: waits for a seek */
} TaskPhase;

struct _GstPsfDec {
    GstAudioDecoder parent;
    GstPadChainFunction base_chain;

    /* Upstream's thread. */
    InputPhase input_phase;
    GByteArray *input;
    char *uri;

    /* Held by whoever halts and restarts the task. */
    GRecMutex control;

    /* Under the object lock; `changed` announces what others wait for. */
    GCond changed;
    Settings settings;
    gboolean all_tracks_is_default; /* unset, or from psfdec.conf: a chosen track outranks it */
    guint selected_track;           /* by toc-select, for this file only; or 0 */
    GPtrArray *config_warnings;     /* until there is a bus to post them on */
    GCancellable *cancellable;
    gboolean flushing; /* upstream flushes, or the element stops */
    gboolean halted;   /* the task must pause */
    gboolean upstream_eos;
    Timeline *timeline; /* NULL while nothing is loaded */
    TaskPhase task_phase;
    GQueue seeks; /* events that the task has yet to act on */
    guint32 last_seek_seqnum;
    GstSegment segment;
    GstClockTime position;
    guint64 switches_asked;
    guint64 switches_done;
    gboolean switch_to_chapter; /* only `track` changed, so an album may just move on */
    GThread *task_thread;

    /* The task's, under the source pad's stream lock. */
    Song *song;
    Player *player;
    guint64 frame; /* the next one to push */
    guint32 seqnum;
    gboolean segment_pending;
    gint tagged_track; /* whose tags the base class has, or -1 */
    guint rate;
    SampleFormat sample_format;
    gboolean has_format;
    Chapter chapter; /* what handle_frame is to output */
    PlayerBlock block;
};

/* psfdec.c */
gboolean psfdec_base_sink_event(GstPsfDec *self, GstEvent *event);
void psfdec_post_error(GstPsfDec *self, const GError *error);
void psfdec_post_warning(GstPsfDec *self, const char *sentence);
void psfdec_post_player_warnings(GstPsfDec *self, Player *player);
/* With the object lock held. */
Programme psfdec_programme(GstPsfDec *self);

/* psfdec-input.c */
GstFlowReturn psfdec_collect(GstPad *pad, GstObject *parent, GstBuffer *buffer);
gboolean psfdec_sink_event(GstPsfDec *self, GstEvent *event);
void psfdec_drain(GstPsfDec *self);
/* Setting it interrupts a load and the task, and frees a waiting upstream thread. */
void psfdec_set_flushing(GstPsfDec *self, gboolean flushing);
/* Drops the file, loaded or not. Upstream's thread is the caller or is stopped. */
void psfdec_unload(GstPsfDec *self);

/* psfdec-task.c; these two need `control`. */
void psfdec_task_start(GstPsfDec *self);
void psfdec_task_halt(GstPsfDec *self);

/* psfdec-output.c; the task's. */
GstFlowReturn psfdec_push_block(GstPsfDec *self);
void psfdec_push_end(GstPsfDec *self, GstEvent *event);
GstFlowReturn psfdec_handle_frame(GstAudioDecoder *decoder, GstBuffer *tick);

/* psfdec-control.c */
gboolean psfdec_seek(GstPsfDec *self, GstEvent *owned);
gboolean psfdec_toc_select(GstPsfDec *self, GstEvent *owned);
void psfdec_switch_tracks(GstPsfDec *self, Property changed);
void psfdec_retime(GstPsfDec *self);
/* Tells the application the duration and the table of contents. */
void psfdec_announce(GstPsfDec *self, gboolean updated);
/* Moves `segment` as a seek event asks. With the object lock held and a timeline. */
gboolean psfdec_move_segment(GstPsfDec *self, GstEvent *event, GstSegment *segment);

/* psfdec-query.c; FALSE in `*known` leaves the query to the base class. */
gboolean psfdec_answer(GstPsfDec *self, GstQuery *query, gboolean *known);
