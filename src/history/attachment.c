#include "beamplan/history/attachment.h"

#include <limits.h>

/* An item is a name, if it has one, and then some doubles; or, in a map, one float. */
typedef struct {
    const char *name;
    size_t offset; /* of the array in a Scenario */
    size_t item_size;
    size_t name_size;
    size_t optional_reals; /* the last so many may be NaN */
    int most;
} ItemLayout;

#define AT(member) offsetof(Scenario, member)

static const ItemLayout layouts[ATTACHMENT_COUNT] = {
    [ATTACHMENT_PATTERN] = {"pattern", AT(pattern), sizeof(CutPoint), .most = INT_MAX},
    [ATTACHMENT_MODCODS] = {"modcods", AT(modcods), sizeof(Modcod), MODCOD_NAME_SIZE,
                            .most = MAX_MODCODS},
    [ATTACHMENT_TERMINALS] = {"terminals", AT(terminals), sizeof(Terminal), .most = MAX_TERMINALS},
    [ATTACHMENT_R001_MAP] = {"r001_map", AT(climate.maps[CLIMATE_R001]), sizeof(float),
                             .most = INT_MAX},
    [ATTACHMENT_RAIN_HEIGHT_MAP] = {"rain_height_map", AT(climate.maps[CLIMATE_RAIN_HEIGHT]),
                                    sizeof(float), .most = INT_MAX},
    [ATTACHMENT_CLIMATE_SITES] = {"climate_sites", AT(climate.sites), sizeof(ClimateSite),
                                  .optional_reals = CLIMATE_QUANTITY_COUNT,
                                  .most = MAX_CLIMATE_SITES},
};

_Static_assert(sizeof(CutPoint) == 2 * sizeof(double) && sizeof(Terminal) == 3 * sizeof(double) &&
                   sizeof(Modcod) == MODCOD_NAME_SIZE + 2 * sizeof(double) &&
                   offsetof(Modcod, name) == 0 && sizeof(ClimateSite) == 5 * sizeof(double) &&
                   CLIMATE_MAP_COUNT == 2,
               "a new member needs a new version of the history");

typedef union {
    float single;
    double reals[(sizeof(Modcod) + sizeof(ClimateSite)) / sizeof(double)];
} AnyItem;

static bool is_map(Attachment kind)
{
    return layouts[kind].item_size == sizeof(float);
}

const char *attachment_name(Attachment kind)
{
    return layouts[kind].name;
}

const SharedArray *attachment_of(const Scenario *scenario, Attachment kind)
{
    return *(SharedArray *const *)((const char *)scenario + layouts[kind].offset);
}

void attachment_set(Scenario *scenario, Attachment kind, SharedArray *array)
{
    SharedArray **slot = (SharedArray **)((char *)scenario + layouts[kind].offset);
    shared_retain(array);
    shared_release(*slot);
    *slot = array;
}

static void put_item(const void *item, Attachment kind, Text *out)
{
    const ItemLayout *layout = &layouts[kind];
    if (is_map(kind)) {
        bytes_put_single(out, *(const float *)item);
    } else if (layout->name_size > 0) {
        bytes_put_string(out, item);
    }
    for (size_t i = layout->name_size / sizeof(double); i < layout->item_size / sizeof(double);
         i++) {
        bytes_put_real(out, ((const double *)item)[i]);
    }
}

static void take_item(AnyItem *item, Attachment kind, Bytes *bytes)
{
    const ItemLayout *layout = &layouts[kind];
    const size_t reals = layout->item_size / sizeof(double);
    if (is_map(kind)) {
        item->single = bytes_take_single(bytes);
    } else if (layout->name_size > 0) {
        bytes_take_string(bytes, (char *)item, layout->name_size);
    }
    for (size_t i = layout->name_size / sizeof(double); i < reals; i++) {
        item->reals[i] = i + layout->optional_reals < reals ? bytes_take_real(bytes)
                                                            : bytes_take_real_or_none(bytes);
    }
}

void attachment_encode(const SharedArray *array, Attachment kind, Text *out)
{
    const char *item = shared_items(array);
    bytes_put_count(out, shared_count(array));
    for (int left = shared_count(array); left > 0; left--, item += layouts[kind].item_size) {
        put_item(item, kind, out);
    }
}

bool attachment_decode(SharedArray **array, Attachment kind, Bytes bytes, Error *error)
{
    const int count = bytes_take_count(&bytes, layouts[kind].most);
    if (is_map(kind) && count > 0) {
        const ClimateMapShape *shape =
            climate_map_shape(kind == ATTACHMENT_R001_MAP ? CLIMATE_R001 : CLIMATE_RAIN_HEIGHT);
        bytes.damaged |= count != shape->rows * shape->columns;
    }
    for (int left = count; left > 0 && !bytes.damaged; left--) {
        AnyItem item = {0};
        take_item(&item, kind, &bytes);
        if (!shared_append(array, &item, 1, layouts[kind].item_size, error)) {
            return false;
        }
    }
    return (!bytes.damaged && bytes.left == 0) ||
           FAIL(error, "its %s table is damaged", attachment_name(kind));
}
