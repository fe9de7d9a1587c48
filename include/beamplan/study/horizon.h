/* What one fixed station receives from broadcasting satellites as its antenna turns. */
#ifndef BEAMPLAN_STUDY_HORIZON_H
#define BEAMPLAN_STUDY_HORIZON_H

#include "beamplan/base/job.h"
#include "beamplan/study/sharing.h"

enum { HORIZON_STEPS = 7200 };

typedef struct {
    double lat_deg;
    double elevation_deg;
    double gain_dbi;
    double noise_dbw_mhz;
    double offset_deg; /* one satellite's longitude east of the station; NaN for the worst */
} FixedStation;

/* At HORIZON_STEPS azimuths, clockwise from north. */
typedef struct {
    double ratios_db[HORIZON_STEPS];    /* I/N; -INFINITY with no satellite in sight */
    double from_arc_deg[HORIZON_STEPS]; /* positive to its north */
} Horizon;

/* Clockwise, so `to_deg` is the smaller if the sector holds north. */
typedef struct {
    double from_deg;
    double to_deg;
    double width_deg;
    double peak_db; /* the highest I/N in it */
} Sector;

typedef enum {
    SECTOR_CROSSING,     /* of no width: the antenna points at the arc */
    SECTOR_NEAR_ARC,     /* within a given angle of it */
    SECTOR_INTERFERENCE, /* I/N is above a given level */
} SectorKind;

/* For the long term. */
bool horizon_scan(Horizon *horizon, const Sharing *sharing, const FixedStation *station,
                  const Job *job, Error *error);

/* Finds the next sector that starts at or after step `*at`, which is 0 at first. */
bool horizon_next_sector(const Horizon *horizon, SectorKind kind, double limit, int *at,
                         Sector *sector);

double horizon_azimuth_deg(double step);

#endif
