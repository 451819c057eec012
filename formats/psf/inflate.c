#include "formats/psf/inflate.h"

enum {
    STRIDE = 1 << 20, /* bytes of output between two looks at the opener */
    LONGEST_PLAIN_HEADER = 5,

    /* In z_stream's data_type: where among the blocks it has stopped. */
    BEFORE_HEADER = 128,
    AFTER_HEADER = 256,
};

void psf_inflater_clear(PsfInflater *inflater)
{
    if (inflater->stream.state)
        inflateEnd(&inflater->stream);
}

PsfInflation psf_inflate(PsfInflater *inflater, const guint8 *from, gsize packed_size, guint8 *to,
                         gsize *size)
{
    z_stream *stream = &inflater->stream;
    if ((stream->state ? inflateReset(stream) : inflateInit(stream)) != Z_OK)
        return PSF_INFLATE_NO_MEMORY;
    stream->next_in = from;
    stream->avail_in = packed_size;
    stream->next_out = to;

    /* With Z_TREES, zlib returns before and after the header of each block. */
    for (int status = Z_OK; status != Z_STREAM_END;) {
        if (opener_is_cancelled(inflater->opener))
            return PSF_INFLATE_CANCELLED;
        const guint8 *read = stream->next_in, *written = stream->next_out;
        gsize room = *size - stream->total_out;
        stream->avail_out = MIN(room, STRIDE);
        status = inflate(stream, Z_TREES);

        if (status == Z_BUF_ERROR && !(stream->data_type & (BEFORE_HEADER | AFTER_HEADER)))
            return stream->avail_in ? PSF_INFLATE_OVERSIZED : PSF_INFLATE_TRUNCATED;
        if (status == Z_MEM_ERROR)
            return PSF_INFLATE_NO_MEMORY;
        if (status != Z_OK && status != Z_STREAM_END && status != Z_BUF_ERROR)
            return PSF_INFLATE_CORRUPT;
        inflater->allowance -= stream->next_out - written;
        if (stream->data_type & AFTER_HEADER)
            inflater->allowance -= stream->next_in - read > LONGEST_PLAIN_HEADER
                                       ? PSF_CODED_BLOCK_COST
                                       : PSF_PLAIN_BLOCK_COST;
        if (inflater->allowance < 0)
            return PSF_INFLATE_OVERSPENT;
    }
    *size = stream->total_out;
    return PSF_INFLATED;
}
