#include "beamplan/history/attachment.h"

#include <limits.h>

/* An item is a name, if it has one, and then some doubles. */
static const struct {
    const char *name;
    size_t item_size;
    size_t name_size;
    int most;
} layouts[ATTACHMENT_COUNT] = {
    [ATTACHMENT_PATTERN] = {"pattern", sizeof(CutPoint), 0, INT_MAX},
    [ATTACHMENT_MODCODS] = {"modcods", sizeof(Modcod), MODCOD_NAME_SIZE, MAX_MODCODS},
    [ATTACHMENT_TERMINALS] = {"terminals", sizeof(Terminal), 0, MAX_TERMINALS},
};

_Static_assert(sizeof(CutPoint) == 2 * sizeof(double) && sizeof(Terminal) == 3 * sizeof(double) &&
                   sizeof(Modcod) == MODCOD_NAME_SIZE + 2 * sizeof(double) &&
                   offsetof(Modcod, name) == 0,
               "a new member needs a new version of the history");

const char *attachment_name(Attachment kind)
{
    return layouts[kind].name;
}

const SharedArray *attachment_of(const Scenario *scenario, Attachment kind)
{
    const SharedArray *const arrays[] = {scenario->pattern, scenario->modcods, scenario->terminals};
    return arrays[kind];
}

void attachment_set(Scenario *scenario, Attachment kind, SharedArray *array)
{
    SharedArray **const slots[] = {&scenario->pattern, &scenario->modcods, &scenario->terminals};
    shared_retain(array);
    shared_release(*slots[kind]);
    *slots[kind] = array;
}

void attachment_encode(const SharedArray *array, Attachment kind, Text *out)
{
    const size_t item_reals = layouts[kind].item_size / sizeof(double);
    const size_t name_reals = layouts[kind].name_size / sizeof(double);
    const double *item = shared_items(array);
    bytes_put_count(out, shared_count(array));
    for (int left = shared_count(array); left > 0; left--, item += item_reals) {
        if (name_reals > 0) {
            bytes_put_string(out, (const char *)item);
        }
        for (size_t i = name_reals; i < item_reals; i++) {
            bytes_put_real(out, item[i]);
        }
    }
}

bool attachment_decode(SharedArray **array, Attachment kind, Bytes bytes, Error *error)
{
    const size_t item_size = layouts[kind].item_size;
    const size_t name_size = layouts[kind].name_size;
    double item[sizeof(Modcod) / sizeof(double)];
    for (int left = bytes_take_count(&bytes, layouts[kind].most); left > 0 && !bytes.damaged;
         left--) {
        if (name_size > 0) {
            bytes_take_string(&bytes, (char *)item, name_size);
        }
        for (size_t i = name_size / sizeof(double); i < item_size / sizeof(double); i++) {
            item[i] = bytes_take_real(&bytes);
        }
        if (!shared_append(array, item, 1, item_size, error)) {
            return false;
        }
    }
    return (!bytes.damaged && bytes.left == 0) ||
           FAIL(error, "its %s table is damaged", attachment_name(kind));
}
