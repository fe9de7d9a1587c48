/* Interference from broadcasting satellites into fixed links on the ground (Kantor and Beregovsky,
 * "Analysis of the compatibility of satellite broadcasting systems with terrestrial radio
 * stations"). */
#ifndef BEAMPLAN_STUDY_SHARING_H
#define BEAMPLAN_STUDY_SHARING_H

#include "beamplan/radio/gas.h"
#include "beamplan/study/sky.h"

#define SHARING_MIN_SPACING_DEG 0.5

enum {
    MAX_MASK_POINTS = 8,
    MAX_VISIBLE_SATELLITES = 328, /* 162.6 degrees of arc at the least spacing */
    COUNTED_SATELLITES = 4,
    MAX_CRITERIA = 2,
};

/* Where the flux, the gas and the scintillation are read. */
typedef enum {
    SHARING_PHYSICAL,  /* at each satellite's elevation */
    SHARING_PUBLISHED, /* at that of the station's antenna */
} SharingModel;

typedef enum {
    TERM_LONG,
    TERM_SHORT, /* I/N of 14 dB for 0.01 % of the time, or 18 dB for 0.0003 % (ITU-R F.1495) */
} SharingTerm;

/* Power flux density against elevation: linear between the points, and level beyond them. */
typedef struct {
    double elevations_deg[MAX_MASK_POINTS]; /* rising */
    double levels_dbw_m2_mhz[MAX_MASK_POINTS];
    int count;
} FluxMask;

typedef struct {
    SharingModel model;
    SharingTerm term;
    double band_hz[2]; /* its edges */
    double spacing_deg;
    FluxMask mask;
    double limit_db; /* the long-term I/N */
    double hold_deg; /* lower paths scintillate as much as one at this elevation */
    Atmosphere atmospheres[ZONE_COUNT]; /* at the edge of the band that they attenuate less */
} Sharing;

/* What an isotropic antenna receives, in W/MHz, over the I/N that each criterion allows. Times the
 * gain and over the noise, it exceeds 1 where the criterion is broken. */
typedef struct {
    float by_criterion[MAX_CRITERIA];
} Exposure;

/* The satellites above one station's horizon. */
typedef struct {
    int count;
    SkyVector directions[MAX_VISIBLE_SATELLITES];
    Exposure exposures[MAX_VISIBLE_SATELLITES];
} Constellation;

/* Nearest first. */
typedef struct {
    int count;
    int satellites[COUNTED_SATELLITES];
    double cosines[COUNTED_SATELLITES];
} NearSatellites;

/* Fills `atmospheres`, once the other fields are set, and checks them. */
bool sharing_prepare(Sharing *sharing, Error *error);

/* `phase`, from 0 to 1, is how many spacings the first satellite stands above the eastern horizon.
 * Follow it with constellation_aim. */
void constellation_place(Constellation *constellation, const Sharing *sharing, double lat_deg,
                         double phase);

/* Takes up the elevation of the station's antenna. */
void constellation_aim(Constellation *constellation, const Sharing *sharing, double lat_deg,
                       double elevation_deg);

NearSatellites constellation_nearest(const Constellation *constellation, SkyVector axis);

#endif
