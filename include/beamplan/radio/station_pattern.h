/* The ITU's reference patterns for antennas on the ground. Inside the first side lobe, where S.465
 * and S.580 are silent, they follow the Radiocommunication Bureau's antenna pattern library. */
#ifndef BEAMPLAN_RADIO_STATION_PATTERN_H
#define BEAMPLAN_RADIO_STATION_PATTERN_H

#include "beamplan/base/error.h"

/* Below this, Appendix 8's first side lobe would reach past its back lobe. */
#define STATION_MIN_GAIN_DBI 9.3
#define S580_MIN_WAVELENGTHS 50.0

typedef enum {
    STATION_S465,          /* S.465-6, receiving */
    STATION_S465_TRANSMIT, /* differs only under 33.3 wavelengths */
    STATION_S580,          /* S.580-6; Appendix 8 under S580_MIN_WAVELENGTHS */
    STATION_APPENDIX_8,    /* Radio Regulations, Appendix 8, annex III */
    STATION_F1245,         /* F.1245-3, up to 70 GHz */
    STATION_F1245_HIGH,    /* from 70 to 86 GHz */
} StationMask;

/* A parabola to `main_deg`, a plateau to `side_deg`, a fall of 25 dB a decade to `back_deg`, and
 * then a constant. */
typedef struct {
    StationMask mask;
    double peak_dbi;
    double wavelengths; /* the diameter over the wavelength */
    double main_deg;
    double plateau_dbi;
    double side_deg;
    double side_dbi; /* the falling part, extended to 1 degree */
    double back_deg;
    double back_dbi;
} StationPattern;

/* The aperture efficiency that goes with a mask when only the gain or only the size is known. */
double station_efficiency(StationMask mask);

double dish_gain_dbi(double wavelengths, double efficiency);
double dish_wavelengths(double gain_dbi, double efficiency);

/* Fails if the gain and the size do not fit the mask. */
bool station_pattern_init(StationPattern *pattern, StationMask mask, double peak_dbi,
                          double wavelengths, Error *error);

/* The same, with the size that the mask assumes for that gain. */
bool station_pattern_of_gain(StationPattern *pattern, StationMask mask, double peak_dbi,
                             Error *error);

/* `angle_deg` is from the axis, 0 to 180. */
double station_gain_dbi(const StationPattern *pattern, double angle_deg);

/* The full width 3 dB down. */
double station_width_deg(const StationPattern *pattern);

#endif
