/* The climate under a beam: its own fields, else what was imported, else the climate.* parameters.
 *
 * An import is one of the ITU's maps, read bilinearly, or a table of sites, of which the nearest
 * counts. The scenario holds a map whole, so a beam that is moved or added reads it afresh. A
 * saved file holds only sites (climate_to_save): once it is opened, such a beam takes the nearest
 * of those, and BeamClimate says how far that is. */
#ifndef BEAMPLAN_NETWORK_CLIMATE_H
#define BEAMPLAN_NETWORK_CLIMATE_H

#include "beamplan/base/shared.h"
#include "beamplan/network/beam.h"
#include "beamplan/network/parameters.h"

/* The ITU has a map for each of the first CLIMATE_MAP_COUNT. */
typedef enum {
    CLIMATE_R001,        /* mm/h */
    CLIMATE_RAIN_HEIGHT, /* km */
    CLIMATE_HEIGHT,      /* km */
    CLIMATE_QUANTITY_COUNT,
} ClimateQuantity;

enum { CLIMATE_MAP_COUNT = 2, MAX_CLIMATE_SITES = 2000000 };

/* A site further than this from a beam says little about its rain. */
#define CLIMATE_FAR_KM 100.0

/* A map as the ITU lays it out: rows of equal latitude, each running east round the Earth. */
typedef struct {
    const char *name; /* of the recommendation */
    int rows;
    int columns;
    double first_lat_deg; /* -90 or 90 */
    double first_lon_deg;
    double offset; /* added to what is read */
} ClimateMapShape;

typedef struct {
    Place place;
    double values[CLIMATE_QUANTITY_COUNT]; /* NaN where not given */
} ClimateSite;

/* Zeroed, nothing is imported. A quantity has a map or sites, never both. */
typedef struct {
    SharedArray *maps[CLIMATE_MAP_COUNT]; /* of float, whole, in the order of the ITU's file */
    SharedArray *sites; /* of ClimateSite, by the quantities given, then latitude, then longitude */
} Climate;

typedef enum { CLIMATE_OWN, CLIMATE_IMPORTED, CLIMATE_DEFAULT } ClimateSource;

typedef struct {
    double values[CLIMATE_QUANTITY_COUNT];
    ClimateSource sources[CLIMATE_QUANTITY_COUNT];
    double site_km; /* to the furthest site that gave one of the values; 0 if none did */
} BeamClimate;

/* The beam field of the same meaning, which gives the name, the unit and the range. */
BeamField climate_field(ClimateQuantity quantity);

/* `quantity` is below CLIMATE_MAP_COUNT. */
const ClimateMapShape *climate_map_shape(ClimateQuantity quantity);

/* For a struct that was copied: the copy becomes one more owner. */
void climate_retain(const Climate *climate);
void climate_free(Climate *climate);
bool climate_equal(const Climate *a, const Climate *b);
bool climate_is_empty(const Climate *climate);

/* These replace what was imported before of each quantity that they give, and change nothing if
 * they fail. The caller has checked the values. */

/* `values` are rows x columns, as the file has them. */
bool climate_set_map(Climate *climate, ClimateQuantity quantity, const float *values, Error *error);

/* In any order. Of two values for one place, the wetter counts. */
bool climate_set_sites(Climate *climate, const ClimateSite *sites, int count, Error *error);

/* One more site, for a saved file: quick in the order of climate_to_save. */
bool climate_add_site(Climate *climate, const ClimateSite *site, Error *error);

/* Fails if the rain model does not hold at the frequency of a link that is planned. */
bool climate_check_links(const Parameters *parameters, Error *error);

BeamClimate climate_of_beam(const Climate *climate, const Parameters *parameters, const Beam *beam);

/* The few sites that give these beams exactly the climate that they have now; a short table is
 * kept whole. The caller releases `*sites` whether or not this succeeds. */
bool climate_to_save(const Climate *climate, const Beam *beams, int beam_count, SharedArray **sites,
                     Error *error);

#endif
