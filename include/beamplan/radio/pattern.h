/* The satellite antenna's pattern: power gain relative to its peak. */
#ifndef BEAMPLAN_RADIO_PATTERN_H
#define BEAMPLAN_RADIO_PATTERN_H

#include "beamplan/base/shared.h"
#include "beamplan/radio/curve.h"
#include "beamplan/radio/geometry.h"
#include "beamplan/radio/ring_array.h"

/* The one list of them, with the names that users type. */
/* clang-format off */
#define ANTENNA_TYPES(ROW)                                                                         \
    ROW(ANTENNA_RING, "ring")                                                                      \
    ROW(ANTENNA_PLANAR, "planar")                                                                  \
    ROW(ANTENNA_APERTURE, "aperture")                                                              \
    ROW(ANTENNA_S672, "s672")                                                                      \
    ROW(ANTENNA_TABLE, "table")
/* clang-format on */

#define ANTENNA_ID(id, name) id,
typedef enum { ANTENNA_TYPES(ANTENNA_ID) } AntennaType;

#define ANTENNA_CHOICE(id, name) "|" name
#define ANTENNA_CHOICES (&(ANTENNA_TYPES(ANTENNA_CHOICE))[1])

/* Only the fields of the chosen type are read. */
typedef struct {
    AntennaType type;
    bool envelope; /* a smooth curve through the peaks replaces the side lobes */
    double wavelength_m;
    RingList rings;     /* ring */
    int elements;       /* planar: along one side */
    double pitch_m;     /* planar */
    double diameter_m;  /* aperture */
    double taper_db;    /* aperture: how far the rim is lit under the centre */
    double width_deg;   /* s672: the full 3 dB width; table: the scale of its detail */
    double sidelobe_db; /* s672: Ls */
    double peak_dbi;    /* s672: places the 0 dBi floor */
    SharedArray *table; /* table: of CutPoint, with the peak at 0 dB */
} PatternSpec;

typedef struct {
    PatternSpec spec;
    double rim_field; /* of an aperture, over the field at its centre */
    RingArray array;
    Curve table;
    Curve envelope; /* empty when off, or when there are no side lobes */
} Pattern;

bool pattern_spec_equal(const PatternSpec *a, const PatternSpec *b);

/* Without the envelope, which pattern_build adds. `vectors` allows AVX2. A Pattern is freed whether
 * or not this succeeds. */
bool pattern_init_bare(Pattern *pattern, const PatternSpec *spec, bool vectors, Error *error);
void pattern_free(Pattern *pattern);

/* True if the gain depends on the angle from the axis alone. */
bool pattern_is_round(const Pattern *pattern);

/* Towards `point`, for a beam on `axis` that is `scale` times narrower than the antenna's own. */
double pattern_gain(const Pattern *pattern, Direction axis, Direction point, double scale);

/* Along the cut that runs east from the axis. */
double pattern_cut(const Pattern *pattern, double angle_rad);

/* The highest gain at any bearing, without the envelope. */
double pattern_worst_cut(const Pattern *pattern, double angle_rad);

/* About the width of one side lobe: the scale on which the pattern changes. */
double pattern_lobe_rad(const Pattern *pattern);

/* Where the east cut first falls to `gain`, or its first null if it turns up before that. */
double pattern_angle_at_rad(const Pattern *pattern, double gain);

/* An evenly lit dish is this many wavelengths over its diameter wide at half power, in radians. */
#define DISH_WIDTH_FACTOR 1.028994

/* The peak gain with no loss but the taper's. An array counts as the area that it spans, and a mask
 * or a table as the evenly lit dish of its half-power width. */
double pattern_ideal_gain_dbi(const Pattern *pattern);

/* ITU-R S.672-4 annex 1, in dBi; `width_deg` is the full 3 dB width. */
double s672_gain_dbi(double peak_dbi, double width_deg, double sidelobe_db, double angle_deg);

#endif
