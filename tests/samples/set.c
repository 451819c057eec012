#include "tests/samples/samples.h"
#include "tests/support/support.h"

#define TAGS(extension) "title=Sample " extension "\nartist=Author\ngame=Game\nlength=40\n"

const char *const sample_files[] = {
    "1.minipsf", "2.psf2", "3.ssf", "4.dsf",      "5.usf", "6.sid",
    "7.rsid",    "8.mus",  "9.nsf", "album.nsfe", NULL,
};

void samples_write(const char *folder)
{
    GBytes *const songs[] = {
        sample_minipsf(TAGS("minipsf") "_lib=demo.psflib"),
        sample_psf2(TAGS("psf2")),
        sample_ssf(TAGS("ssf")),
        sample_dsf(TAGS("dsf")),
        sample_usf(TAGS("usf")),
        sample_psid("Sample sid", "Author"),
        sample_rsid("Sample rsid", "Author"),
        sample_mus("SAMPLE MUS"),
        sample_nsf("Sample nsf", "Author"),
        sample_album(TRUE),
    };
    test_write_file(folder, "demo.psflib", sample_demo());
    for (gsize i = 0; i < G_N_ELEMENTS(songs); i++)
        test_write_file(folder, sample_files[i], songs[i]);
}
