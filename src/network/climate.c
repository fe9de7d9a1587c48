#include "beamplan/network/climate.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"
#include "beamplan/radio/rain.h"

#include <stdlib.h>

/* A table of no more sites than this is saved whole. */
enum { SHORT_TABLE_SITES = 1000 };

static const double mean_earth_radius_km = 6371;

static const ClimateMapShape shapes[CLIMATE_MAP_COUNT] = {
    [CLIMATE_R001] = {"P.837-7", 1441, 2881, -90, -180, 0},
    /* The map is of the 0 degC isotherm, and the rain ends 0.36 km above that. */
    [CLIMATE_RAIN_HEIGHT] = {"P.839-4", 121, 241, 90, 0, 0.36},
};

BeamField climate_field(ClimateQuantity quantity)
{
    static const BeamField fields[CLIMATE_QUANTITY_COUNT] = {
        [CLIMATE_R001] = BEAM_R001,
        [CLIMATE_RAIN_HEIGHT] = BEAM_RAIN_HEIGHT,
        [CLIMATE_HEIGHT] = BEAM_HEIGHT,
    };
    return fields[quantity];
}

const ClimateMapShape *climate_map_shape(ClimateQuantity quantity)
{
    return &shapes[quantity];
}

void climate_retain(const Climate *climate)
{
    for (int map = 0; map < CLIMATE_MAP_COUNT; map++) {
        shared_retain(climate->maps[map]);
    }
    shared_retain(climate->sites);
}

void climate_free(Climate *climate)
{
    for (int map = 0; map < CLIMATE_MAP_COUNT; map++) {
        shared_release(climate->maps[map]);
    }
    shared_release(climate->sites);
    *climate = (Climate){0};
}

bool climate_equal(const Climate *a, const Climate *b)
{
    bool equal = shared_equal(a->sites, b->sites);
    for (int map = 0; equal && map < CLIMATE_MAP_COUNT; map++) {
        equal = shared_equal(a->maps[map], b->maps[map]);
    }
    return equal;
}

bool climate_is_empty(const Climate *climate)
{
    return climate_equal(climate, &(Climate){0});
}

bool climate_check_links(const Parameters *parameters, Error *error)
{
    const LinkDirection direction = parameters->link.direction;
    if (direction != LINK_DOWN && !rain_check_frequency(parameters->band.up_hz, error)) {
        return FAIL_WITHIN(error, "band.up: ");
    }
    return direction == LINK_UP || rain_check_frequency(parameters->band.down_hz, error) ||
           FAIL_WITHIN(error, "band.down: ");
}

static bool has_map(const Climate *climate, ClimateQuantity quantity)
{
    return (int)quantity < CLIMATE_MAP_COUNT && shared_count(climate->maps[quantity]) > 0;
}

static double read_map(const Climate *climate, ClimateQuantity quantity, Place place)
{
    const ClimateMapShape *shape = &shapes[quantity];
    const double east_deg = fmod(place.lon_deg - shape->first_lon_deg + 720, 360);
    const double y = fabs(place.lat_deg - shape->first_lat_deg) / 180 * (shape->rows - 1);
    const double x = east_deg / 360 * (shape->columns - 1);
    const int row = int_min((int)y, shape->rows - 2);
    const int column = int_min((int)x, shape->columns - 2);
    const float *near =
        (const float *)shared_items(climate->maps[quantity]) + row * shape->columns + column;
    const float *far = near + shape->columns;
    const double on_near = near[0] + (x - column) * ((double)near[1] - near[0]);
    const double on_far = far[0] + (x - column) * ((double)far[1] - far[0]);
    return on_near + (y - row) * (on_far - on_near) + shape->offset;
}

static double haversine(double angle_deg)
{
    return square(sin(to_rad(angle_deg) / 2));
}

/* The quantities that a site gives, as bits. */
static int kind_of(const ClimateSite *site)
{
    int kind = 0;
    for (int quantity = 0; quantity < CLIMATE_QUANTITY_COUNT; quantity++) {
        kind |= isnan(site->values[quantity]) ? 0 : 1 << quantity;
    }
    return kind;
}

static int by_place(const void *left, const void *right)
{
    const Place a = ((const ClimateSite *)left)->place;
    const Place b = ((const ClimateSite *)right)->place;
    return a.lat_deg != b.lat_deg ? (a.lat_deg > b.lat_deg) - (a.lat_deg < b.lat_deg)
                                  : (a.lon_deg > b.lon_deg) - (a.lon_deg < b.lon_deg);
}

/* Sites are kept so, and a search then never walks over those that lack what it seeks. */
static int by_kind_and_place(const void *left, const void *right)
{
    const int order = kind_of(left) - kind_of(right);
    return order != 0 ? order : by_place(left, right);
}

/* Lower ground has more rain above it. Either may be NaN. */
static double wetter(ClimateQuantity quantity, double a, double b)
{
    return quantity == CLIMATE_HEIGHT ? fmin(a, b) : fmax(a, b);
}

typedef struct {
    ClimateQuantity quantity;
    Place place;
    const ClimateSite *site; /* NULL if none gives the quantity */
    double haversine;        /* of the arc to it */
} Nearest;

/* Between two that are as near. It depends on no order, so a saved file chooses alike. */
static bool wins_tie(const ClimateSite *site, const ClimateSite *other, ClimateQuantity quantity)
{
    const double a = site->values[quantity];
    const double b = other->values[quantity];
    return a == b ? by_place(site, other) < 0 : wetter(quantity, a, b) == a;
}

/* Looks at one site; false once it, and so all beyond it, are too far north or south to matter. */
static bool consider(Nearest *nearest, const ClimateSite *site)
{
    const Place place = nearest->place;
    const double northing = haversine(site->place.lat_deg - place.lat_deg);
    if (northing > nearest->haversine) {
        return false;
    }
    const double arc = northing + cos(to_rad(site->place.lat_deg)) * cos(to_rad(place.lat_deg)) *
                                      haversine(site->place.lon_deg - place.lon_deg);
    if (!nearest->site || arc < nearest->haversine ||
        (arc == nearest->haversine && wins_tie(site, nearest->site, nearest->quantity))) {
        nearest->site = site;
        nearest->haversine = arc;
    }
    return true;
}

/* Where the sites of a kind that lie at or north of a latitude begin. */
static int first_site(const Climate *climate, int kind, double lat_deg)
{
    const ClimateSite *sites = shared_items(climate->sites);
    int first = 0;
    for (int end = shared_count(climate->sites); first < end;) {
        const int middle = first + (end - first) / 2;
        const int order = kind_of(&sites[middle]) - kind;
        if (order < 0 || (order == 0 && sites[middle].place.lat_deg < lat_deg)) {
            first = middle + 1;
        } else {
            end = middle;
        }
    }
    return first;
}

static void search_kind(Nearest *nearest, const Climate *climate, int kind)
{
    const ClimateSite *sites = shared_items(climate->sites);
    const int first = first_site(climate, kind, -HUGE_VAL);
    const int end = first_site(climate, kind, HUGE_VAL);
    int north = first_site(climate, kind, nearest->place.lat_deg);
    for (int south = north - 1; south >= first || north < end;) {
        if (north < end) {
            north = consider(nearest, &sites[north]) ? north + 1 : end;
        }
        if (south >= first) {
            south = consider(nearest, &sites[south]) ? south - 1 : -1;
        }
    }
}

static Nearest nearest_site(const Climate *climate, ClimateQuantity quantity, Place place)
{
    Nearest nearest = {quantity, place, NULL, INFINITY};
    for (int kind = 1; climate->sites && kind < 1 << CLIMATE_QUANTITY_COUNT; kind++) {
        if (kind & 1 << quantity) {
            search_kind(&nearest, climate, kind);
        }
    }
    return nearest;
}

BeamClimate climate_of_beam(const Climate *climate, const Parameters *parameters, const Beam *beam)
{
    BeamClimate found = {.values = {[CLIMATE_R001] = parameters->climate.r001_mm_h,
                                    [CLIMATE_RAIN_HEIGHT] = parameters->climate.rain_height_km}};
    for (ClimateQuantity quantity = 0; quantity < CLIMATE_QUANTITY_COUNT; quantity++) {
        found.sources[quantity] = CLIMATE_IMPORTED;
        if (beam_has(beam, climate_field(quantity))) {
            found.sources[quantity] = CLIMATE_OWN;
            found.values[quantity] = beam->fields[climate_field(quantity)];
            continue;
        }
        if (has_map(climate, quantity)) {
            found.values[quantity] = read_map(climate, quantity, beam->place);
            continue;
        }
        const Nearest nearest = nearest_site(climate, quantity, beam->place);
        if (nearest.site) {
            found.values[quantity] = nearest.site->values[quantity];
            found.site_km = fmax(found.site_km,
                                 2 * mean_earth_radius_km * asin(sqrt(fmin(1, nearest.haversine))));
        } else {
            found.sources[quantity] = CLIMATE_DEFAULT;
        }
    }
    return found;
}

static ClimateSite bare_site(Place place)
{
    return (ClimateSite){place, {NAN, NAN, NAN}};
}

static void merge_site(ClimateSite *into, const ClimateSite *site)
{
    for (ClimateQuantity quantity = 0; quantity < CLIMATE_QUANTITY_COUNT; quantity++) {
        if (!isnan(site->values[quantity])) {
            into->values[quantity] =
                wetter(quantity, into->values[quantity], site->values[quantity]);
        }
    }
}

/* Appends `sites` in order, one to a place and none without a value; then frees them. */
static bool append_in_order(SharedArray **array, ClimateSite *sites, int count, Error *error)
{
    qsort(sites, (size_t)count, sizeof *sites, by_place);
    int kept = 0;
    for (int i = 0; i < count;) {
        ClimateSite merged = bare_site(sites[i].place);
        for (; i < count && by_place(&merged, &sites[i]) == 0; i++) {
            merge_site(&merged, &sites[i]);
        }
        if (kind_of(&merged) != 0) {
            sites[kept++] = merged;
        }
    }
    qsort(sites, (size_t)kept, sizeof *sites, by_kind_and_place);
    const bool ok =
        (kept <= MAX_CLIMATE_SITES ||
         FAIL(error, "a climate may have at most %d sites, not %d", MAX_CLIMATE_SITES, kept)) &&
        shared_append(array, sites, kept, sizeof *sites, error);
    free(sites);
    return ok;
}

/* The present sites, without the quantities that are `dropped`, and some more. */
static bool renew_sites(Climate *climate, const bool dropped[CLIMATE_QUANTITY_COUNT],
                        const ClimateSite *more, int count, Error *error)
{
    const ClimateSite *old = shared_items(climate->sites);
    const int old_count = shared_count(climate->sites);
    ClimateSite *all = NEW_ARRAY(ClimateSite, old_count + count);
    if (!all) {
        return FAIL_MEMORY(error);
    }
    for (int i = 0; i < old_count + count; i++) {
        all[i] = i < old_count ? old[i] : more[i - old_count];
        for (int quantity = 0; i < old_count && quantity < CLIMATE_QUANTITY_COUNT; quantity++) {
            all[i].values[quantity] = dropped[quantity] ? (double)NAN : all[i].values[quantity];
        }
    }
    SharedArray *sites = NULL;
    if (!append_in_order(&sites, all, old_count + count, error)) {
        return false;
    }
    shared_release(climate->sites);
    climate->sites = sites;
    return true;
}

static void replace_map(Climate *climate, int map, SharedArray *values)
{
    shared_release(climate->maps[map]);
    climate->maps[map] = values;
}

bool climate_set_map(Climate *climate, ClimateQuantity quantity, const float *values, Error *error)
{
    const ClimateMapShape *shape = &shapes[quantity];
    bool dropped[CLIMATE_QUANTITY_COUNT] = {false};
    dropped[quantity] = true;
    SharedArray *map = NULL;
    if (!shared_append(&map, values, shape->rows * shape->columns, sizeof *values, error) ||
        !renew_sites(climate, dropped, NULL, 0, error)) {
        shared_release(map);
        return false;
    }
    replace_map(climate, (int)quantity, map);
    return true;
}

static void drop_maps(Climate *climate, const ClimateSite *given)
{
    for (int map = 0; map < CLIMATE_MAP_COUNT; map++) {
        if (!isnan(given->values[map])) {
            replace_map(climate, map, NULL);
        }
    }
}

bool climate_set_sites(Climate *climate, const ClimateSite *sites, int count, Error *error)
{
    ClimateSite given = bare_site((Place){0});
    for (int i = 0; i < count; i++) {
        merge_site(&given, &sites[i]);
    }
    bool dropped[CLIMATE_QUANTITY_COUNT];
    for (int quantity = 0; quantity < CLIMATE_QUANTITY_COUNT; quantity++) {
        dropped[quantity] = !isnan(given.values[quantity]);
    }
    if (!renew_sites(climate, dropped, sites, count, error)) {
        return false;
    }
    drop_maps(climate, &given);
    return true;
}

bool climate_add_site(Climate *climate, const ClimateSite *site, Error *error)
{
    static const bool none[CLIMATE_QUANTITY_COUNT] = {false};
    const ClimateSite *sites = shared_items(climate->sites);
    const int count = shared_count(climate->sites);
    ClimateSite own = bare_site(site->place);
    merge_site(&own, site);
    const bool goes_last = kind_of(&own) != 0 && count < MAX_CLIMATE_SITES &&
                           (count == 0 || by_kind_and_place(&sites[count - 1], site) < 0);
    if (!(goes_last ? shared_append(&climate->sites, &own, 1, sizeof own, error)
                    : renew_sites(climate, none, &own, 1, error))) {
        return false;
    }
    drop_maps(climate, site);
    return true;
}

static ClimateSite site_of_one(Place place, ClimateQuantity quantity, double value)
{
    ClimateSite site = bare_site(place);
    site.values[quantity] = value;
    return site;
}

/* Writes at most SHORT_TABLE_SITES or `beam_count` sites, and returns how many. */
static int sites_to_save(const Climate *climate, ClimateQuantity quantity, const Beam *beams,
                         int beam_count, ClimateSite *out)
{
    if (has_map(climate, quantity)) {
        for (int beam = 0; beam < beam_count; beam++) {
            const Place place = beams[beam].place;
            out[beam] = site_of_one(place, quantity, read_map(climate, quantity, place));
        }
        return beam_count;
    }
    const ClimateSite *sites = shared_items(climate->sites);
    int count = 0;
    for (int i = 0; i < shared_count(climate->sites) && count <= SHORT_TABLE_SITES; i++) {
        if (!isnan(sites[i].values[quantity]) && count++ < SHORT_TABLE_SITES) {
            out[count - 1] = site_of_one(sites[i].place, quantity, sites[i].values[quantity]);
        }
    }
    if (count <= SHORT_TABLE_SITES) {
        return count;
    }
    count = 0;
    for (int beam = 0; beam < beam_count; beam++) {
        const ClimateSite *site = nearest_site(climate, quantity, beams[beam].place).site;
        if (site) {
            out[count++] = site_of_one(site->place, quantity, site->values[quantity]);
        }
    }
    return count;
}

bool climate_to_save(const Climate *climate, const Beam *beams, int beam_count, SharedArray **sites,
                     Error *error)
{
    *sites = NULL;
    if (climate_is_empty(climate)) {
        return true;
    }
    const int most = CLIMATE_QUANTITY_COUNT * int_max(beam_count, SHORT_TABLE_SITES);
    ClimateSite *all = NEW_ARRAY(ClimateSite, most);
    if (!all) {
        return FAIL_MEMORY(error);
    }
    int count = 0;
    for (ClimateQuantity quantity = 0; quantity < CLIMATE_QUANTITY_COUNT; quantity++) {
        count += sites_to_save(climate, quantity, beams, beam_count, &all[count]);
    }
    return append_in_order(sites, all, count, error);
}
