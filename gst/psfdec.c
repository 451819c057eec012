/**
 * SECTION:element-psfdec
 * @title: psfdec
 * @see_also: psfparse
 *
 * Plays game music by emulating the console that it was written for: PSF and PSF2 (PlayStation),
 * SSF (Saturn), DSF (Dreamcast), USF (Nintendo 64), SID and MUS (Commodore 64), NSF and NSFE (NES).
 *
 * ## Example launch lines
 * |[
 * gst-launch-1.0 filesrc location=song.minipsf ! psfdec ! autoaudiosink
 * gst-launch-1.0 filesrc location=game.nsf ! psfdec track=3 length=60 fade=5 ! flacenc ! filesink
 * location=3.flac
 * ]|
 */
#include "gst/psfdec-private.h"

#include "gst/config-file.h"
#include "gst/typefind.h"

G_DEFINE_TYPE(GstPsfDec, gst_psf_dec, GST_TYPE_AUDIO_DECODER)

#define BASE_CLASS GST_AUDIO_DECODER_CLASS(gst_psf_dec_parent_class)
#define OUTPUT_CAPS                                                                                \
    "audio/x-raw, format = (string) { " GST_AUDIO_NE(S16) ", " GST_AUDIO_NE(                       \
        F32) " }, "                                                                                \
             "layout = (string) interleaved, rate = (int) [ 1, MAX ], channels = (int) 2"

gboolean psfdec_base_sink_event(GstPsfDec *self, GstEvent *event)
{
    return BASE_CLASS->sink_event(GST_AUDIO_DECODER(self), event);
}

/* Always STREAM/DECODE: for other codes Totem replaces the sentence with its own, and Rhythmbox
 * takes the song itself for missing. */
void psfdec_post_error(GstPsfDec *self, const GError *error)
{
    GST_ELEMENT_ERROR(self, STREAM, DECODE, ("%s", error->message), (NULL));
}

void psfdec_post_warning(GstPsfDec *self, const char *sentence)
{
    GST_ELEMENT_WARNING(self, STREAM, DECODE, ("%s", sentence), (NULL));
}

void psfdec_post_player_warnings(GstPsfDec *self, Player *player)
{
    for (char *warning; (warning = player_next_warning(player)); g_free(warning))
        psfdec_post_warning(self, warning);
}

Programme psfdec_programme(GstPsfDec *self)
{
    Programme programme = settings_programme(&self->settings);
    if (programme.track && self->all_tracks_is_default)
        programme.all_tracks = FALSE;
    if (self->selected_track)
        programme.track = self->selected_track;
    return programme;
}

static void set_property(GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
    GstPsfDec *self = GST_PSF_DEC(object);
    GST_OBJECT_LOCK(self);
    Programme before = psfdec_programme(self);
    gboolean differs = g_param_values_cmp(spec, value, &self->settings.values[id]) != 0;
    g_value_copy(value, &self->settings.values[id]);
    if (id == PROP_TRACK)
        self->selected_track = 0;
    if (id == PROP_ALL_TRACKS)
        self->all_tracks_is_default = FALSE;
    Programme after = psfdec_programme(self);
    GST_OBJECT_UNLOCK(self);

    if (before.track != after.track || before.all_tracks != after.all_tracks)
        psfdec_switch_tracks(self,
                             before.all_tracks == after.all_tracks ? PROP_TRACK : PROP_ALL_TRACKS);
    else if (differs && spec->flags & GST_PARAM_MUTABLE_PLAYING)
        psfdec_retime(self);
}

static void get_property(GObject *object, guint id, GValue *value, G_GNUC_UNUSED GParamSpec *spec)
{
    GstPsfDec *self = GST_PSF_DEC(object);
    GST_OBJECT_LOCK(self);
    if (id == PROP_TRACK && self->selected_track)
        g_value_set_uint(value, self->selected_track);
    else
        g_value_copy(&self->settings.values[id], value);
    GST_OBJECT_UNLOCK(self);
}

static gboolean sink_event(GstAudioDecoder *decoder, GstEvent *event)
{
    return psfdec_sink_event(GST_PSF_DEC(decoder), event);
}

static gboolean sink_query(GstAudioDecoder *decoder, GstQuery *query)
{
    if (GST_QUERY_TYPE(query) != GST_QUERY_DRAIN)
        return BASE_CLASS->sink_query(decoder, query);
    psfdec_drain(GST_PSF_DEC(decoder));
    return TRUE;
}

/* The base class would copy downstream's rate and channels into caps that have neither. */
static GstCaps *sink_caps(GstAudioDecoder *decoder, GstCaps *filter)
{
    g_autoptr(GstCaps) caps = gst_pad_get_pad_template_caps(GST_AUDIO_DECODER_SINK_PAD(decoder));
    return filter ? gst_caps_intersect_full(filter, caps, GST_CAPS_INTERSECT_FIRST)
                  : gst_caps_ref(caps);
}

static gboolean src_event(GstAudioDecoder *decoder, GstEvent *event)
{
    switch (GST_EVENT_TYPE(event)) {
    case GST_EVENT_SEEK: return psfdec_seek(GST_PSF_DEC(decoder), event);
    case GST_EVENT_TOC_SELECT: return psfdec_toc_select(GST_PSF_DEC(decoder), event);
    default: return BASE_CLASS->src_event(decoder, event);
    }
}

static gboolean src_query(GstAudioDecoder *decoder, GstQuery *query)
{
    gboolean known = FALSE;
    gboolean answered = psfdec_answer(GST_PSF_DEC(decoder), query, &known);
    return known ? answered : BASE_CLASS->src_query(decoder, query);
}

/* An inactive pad takes no events, but a seek sent to the element can wait for the file. */
static gboolean send_event(GstElement *element, GstEvent *event)
{
    if (GST_EVENT_TYPE(event) == GST_EVENT_SEEK)
        return psfdec_seek(GST_PSF_DEC(element), event);
    return GST_ELEMENT_CLASS(gst_psf_dec_parent_class)->send_event(element, event);
}

static gboolean activate_src(GstPad *pad, GstObject *parent, GstPadMode mode, gboolean active)
{
    psfdec_set_flushing(GST_PSF_DEC(parent), !active);
    return mode == GST_PAD_MODE_PUSH && (active || gst_pad_stop_task(pad));
}

static gboolean stop(GstAudioDecoder *decoder)
{
    GstPsfDec *self = GST_PSF_DEC(decoder);
    psfdec_unload(self);
    g_clear_pointer(&self->uri, g_free);
    /* A load or a seek may have started the task again while the pads were going down. */
    gst_pad_stop_task(GST_AUDIO_DECODER_SRC_PAD(self));
    return TRUE;
}

static void finalize(GObject *object)
{
    GstPsfDec *self = GST_PSF_DEC(object);
    g_queue_clear_full(&self->seeks, (GDestroyNotify)gst_mini_object_unref);
    g_clear_pointer(&self->config_warnings, g_ptr_array_unref);
    g_object_unref(self->cancellable);
    g_byte_array_unref(self->input);
    settings_clear(&self->settings);
    g_cond_clear(&self->changed);
    g_rec_mutex_clear(&self->control);
    G_OBJECT_CLASS(gst_psf_dec_parent_class)->finalize(object);
}

static void gst_psf_dec_init(GstPsfDec *self)
{
    g_rec_mutex_init(&self->control);
    g_cond_init(&self->changed);
    self->input = g_byte_array_new();
    self->cancellable = g_cancellable_new();
    self->flushing = TRUE;

    GObjectClass *klass = G_OBJECT_GET_CLASS(self);
    self->config_warnings = g_ptr_array_new_with_free_func(g_free);
    settings_init(&self->settings, klass);
    config_file_read(&self->settings, klass, self->config_warnings);
    self->all_tracks_is_default = TRUE;

    GstAudioDecoder *decoder = GST_AUDIO_DECODER(self);
    GstPad *sinkpad = GST_AUDIO_DECODER_SINK_PAD(decoder);
    gst_audio_decoder_set_drainable(decoder, FALSE);
    gst_audio_decoder_set_use_default_pad_acceptcaps(decoder, TRUE);
    GST_PAD_SET_ACCEPT_TEMPLATE(sinkpad);
    self->base_chain = GST_PAD_CHAINFUNC(sinkpad);
    gst_pad_set_chain_function(sinkpad, psfdec_collect);
    gst_pad_set_activatemode_function(GST_AUDIO_DECODER_SRC_PAD(decoder), activate_src);
}

static void gst_psf_dec_class_init(GstPsfDecClass *klass)
{
    GObjectClass *object_class = G_OBJECT_CLASS(klass);
    object_class->set_property = set_property;
    object_class->get_property = get_property;
    object_class->finalize = finalize;
    settings_install_properties(object_class);

    GstElementClass *element_class = GST_ELEMENT_CLASS(klass);
    element_class->send_event = send_event;
    g_autoptr(GstCaps) output = gst_caps_from_string(OUTPUT_CAPS);
    gst_element_class_add_pad_template(element_class, typefind_pad_template("sink", GST_PAD_SINK));
    gst_element_class_add_pad_template(
        element_class, gst_pad_template_new("src", GST_PAD_SRC, GST_PAD_ALWAYS, output));
    gst_element_class_set_static_metadata(
        element_class, "Emulated game music decoder", "Codec/Decoder/Audio",
        "Plays PSF, PSF2, SSF, DSF, USF, SID, MUS, NSF and NSFE music", "The psfdec project");

    GstAudioDecoderClass *decoder_class = GST_AUDIO_DECODER_CLASS(klass);
    decoder_class->stop = stop;
    decoder_class->close = stop; /* drops a seek that is still waiting for a file */
    decoder_class->handle_frame = psfdec_handle_frame;
    decoder_class->getcaps = sink_caps;
    decoder_class->sink_event = sink_event;
    decoder_class->sink_query = sink_query;
    decoder_class->src_event = src_event;
    decoder_class->src_query = src_query;
}
