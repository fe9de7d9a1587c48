/* Tropospheric scintillation: fades by ITU-R P.618-14, and enhancements by P.619. */
#ifndef BEAMPLAN_RADIO_SCINTILLATION_H
#define BEAMPLAN_RADIO_SCINTILLATION_H

#include "beamplan/radio/gas.h"

#define SCINTILLATION_MIN_ELEVATION_DEG 5.0
#define SCINTILLATION_MIN_PERCENT 0.01
#define SCINTILLATION_MAX_PERCENT 50.0

typedef struct {
    double frequency_hz;
    double elevation_deg;
    double diameter_m; /* 0 for an antenna too small to average anything out */
    double efficiency;
    double wet_refractivity; /* Nwet */
} ScintillationPath;

double wet_refractivity(Air air);

/* Fails, naming the limit, outside the range in which P.618 holds. */
bool scintillation_check(const ScintillationPath *path, double percent, Error *error);

/* The standard deviation of the signal. */
double scintillation_sigma_db(const ScintillationPath *path);

/* Each is exceeded for `percent` of the time. */
double scintillation_fade_db(double sigma_db, double percent);
double scintillation_enhancement_db(double sigma_db, double percent);

#endif
