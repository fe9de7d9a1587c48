#include "beamplan/geo/outlines.h"

#include "beamplan/base/bundle.h"
#include "beamplan/base/memory.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { WORD_BYTES = 2, STEPS_PER_DEG = 100 };

static int next_word(const unsigned char **at)
{
    const int16_t word = (int16_t)((*at)[0] | (*at)[1] << 8);
    *at += WORD_BYTES;
    return word;
}

static void read_lines(Outlines *outlines, const unsigned char **at)
{
    Place *point = outlines->points;
    for (int i = 0; i < outlines->line_count; i++) {
        Outline *line = &outlines->lines[i];
        line->kind = (OutlineKind)next_word(at);
        line->count = next_word(at);
        line->points = point;
        for (int k = 0; k < line->count; k++, point++) {
            point->lat_deg = (double)next_word(at) / STEPS_PER_DEG;
            point->lon_deg = (double)next_word(at) / STEPS_PER_DEG;
        }
    }
}

static void read_countries(Outlines *outlines, const unsigned char *at)
{
    for (int i = 0; i < outlines->country_count; i++) {
        const char *names = (const char *)at;
        at += strlen(names) + 1;
        outlines->countries[i] = (Country){names, at};
        for (int rings = next_word(&at); rings > 0; rings--) {
            at += WORD_BYTES;
            const int lines = next_word(&at);
            at += lines * WORD_BYTES;
        }
    }
}

bool outlines_load(Outlines *outlines, Error *error)
{
    const BundledFile *file = bundle_find("outlines.dat");
    const unsigned char *at = (const unsigned char *)file->bytes;
    *outlines = (Outlines){.line_count = next_word(&at)};
    outlines->lines = NEW_ARRAY(Outline, outlines->line_count);
    outlines->points = NEW_ARRAY(Place, file->size / WORD_BYTES / 2);
    if (!outlines->lines || !outlines->points) {
        return FAIL_MEMORY(error);
    }
    read_lines(outlines, &at);
    outlines->country_count = next_word(&at);
    outlines->countries = NEW_ARRAY(Country, outlines->country_count);
    if (!outlines->countries) {
        return FAIL_MEMORY(error);
    }
    read_countries(outlines, at);
    return true;
}

void outlines_free(Outlines *outlines)
{
    free(outlines->lines);
    free(outlines->countries);
    free(outlines->points);
    *outlines = (Outlines){0};
}

void outlines_add_country(const Outlines *outlines, const Country *country, Region *region)
{
    const unsigned char *at = country->rings;
    for (int rings = next_word(&at); rings > 0; rings--) {
        region_begin_ring(region, next_word(&at) != 0);
        for (int lines = next_word(&at); lines > 0; lines--) {
            const int index = next_word(&at);
            const Outline *line = &outlines->lines[index < 0 ? ~index : index];
            for (int k = 0; k < line->count; k++) {
                region_add_near(region, line->points[index < 0 ? line->count - 1 - k : k]);
            }
        }
        region_close_ring(region);
    }
}
