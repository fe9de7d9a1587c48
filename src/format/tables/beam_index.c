#include "beamplan/format/tables/beam_index.h"

#include "beamplan/base/memory.h"
#include "beamplan/base/utf8.h"

#include <string.h>

/* Unicode's canonical compositions, for the alphabets of Europe. */
static const struct {
    uint32_t accent;
    const char *letters;
    const char *composed;
} accents[] = {
    {0x0300, "AEIOUaeiouЕИеи", "ÀÈÌÒÙàèìòùЀЍѐѝ"},
    {0x0301, "ACEILNORSUYZaceilnorsuyzΑΕΗΙΟΥΩαεηιουω", "ÁĆÉÍĹŃÓŔŚÚÝŹáćéíĺńóŕśúýźΆΈΉΊΌΎΏάέήίόύώ"},
    {0x0302, "ACEGHIJOSUWYaceghijosuwy", "ÂĈÊĜĤÎĴÔŜÛŴŶâĉêĝĥîĵôŝûŵŷ"},
    {0x0303, "AINOUainou", "ÃĨÑÕŨãĩñõũ"},
    {0x0304, "AEIOUaeiou", "ĀĒĪŌŪāēīōū"},
    {0x0306, "AEGIOUaegiouИУиу", "ĂĔĞĬŎŬăĕğĭŏŭЙЎйў"},
    {0x0307, "CEGIZcegz", "ĊĖĠİŻċėġż"},
    {0x0308, "AEIOUYaeiouyΙΥιυЕІеі", "ÄËÏÖÜŸäëïöüÿΪΫϊϋЁЇёї"},
    {0x030A, "AUau", "ÅŮåů"},
    {0x030B, "OUou", "ŐŰőű"},
    {0x030C, "CDELNRSTZcdelnrstz", "ČĎĚĽŇŘŠŤŽčďěľňřšťž"},
    {0x0326, "STst", "ȘȚșț"},
    {0x0327, "CGKLNRSTcgklnrst", "ÇĢĶĻŅŖŞŢçģķļņŗşţ"},
    {0x0328, "AEIUaeiu", "ĄĘĮŲąęįų"},
};

/* Where the one character for a letter and its accent stands in the table, or NULL. */
static const char *composition(uint32_t letter, uint32_t accent)
{
    for (int i = 0; i < COUNT_OF(accents); i++) {
        const char *letters = accents[i].letters;
        const char *composed = accents[i].composed;
        while (accents[i].accent == accent && *letters) {
            uint32_t code = 0;
            letters += utf8_decode(letters, &code);
            if (code == letter) {
                return composed;
            }
            composed += utf8_decode(composed, &code);
        }
    }
    return NULL;
}

void beam_name_compose(const char *name, Text *out)
{
    text_clear(out);
    while (*name) {
        uint32_t letter = 0;
        uint32_t accent = 0;
        const int decoded = utf8_decode(name, &letter);
        const int length = decoded ? decoded : 1;
        const int accent_length = utf8_decode(name + length, &accent);
        const char *composed = accent >= 0x300 ? composition(letter, accent) : NULL;
        if (composed) {
            text_add_bytes(out, composed, (size_t)utf8_decode(composed, &letter));
        } else {
            text_add_bytes(out, name, (size_t)length);
        }
        name += length + (composed ? accent_length : 0);
    }
}

/* No beam has a longer name, so a longer key may stay as it is. */
static void make_key(BeamIndex *index, const char *name)
{
    Text *key = &index->key;
    beam_name_compose(name, key);
    for (char *at = key->bytes;
         at && key->length <= (size_t)2 * BEAM_NAME_SIZE && (at = strstr(at, "\u00a0"));
         key->length--) {
        *at = ' ';
        memmove(at + 1, at + 2, strlen(at + 1));
    }
}

bool beam_index_add(BeamIndex *index, const char *name, int value, Error *error)
{
    make_key(index, name);
    index->values = index->values ? index->values : json_object();
    return (!index->key.failed &&
            json_object_set_new_nocheck(index->values, text_string(&index->key),
                                        json_integer(value)) == 0) ||
           FAIL_MEMORY(error);
}

bool beam_index_fill(BeamIndex *index, const Scenario *scenario, Error *error)
{
    bool ok = true;
    for (int beam = 0; ok && beam < scenario->beam_count; beam++) {
        ok = beam_index_add(index, scenario->beams[beam].name, beam, error);
    }
    return ok;
}

void beam_index_free(BeamIndex *index)
{
    json_decref(index->values);
    text_free(&index->key);
}

int beam_index_find(BeamIndex *index, const char *name)
{
    make_key(index, name);
    const json_t *value = json_object_get(index->values, text_string(&index->key));
    return value && !index->key.failed ? (int)json_integer_value(value) : -1;
}

bool beam_index_require(BeamIndex *index, const Scenario *scenario, const char *name, int *beam,
                        Error *error)
{
    *beam = beam_index_find(index, name);
    return *beam >= 0 || scenario_require(scenario, name, beam, error);
}
