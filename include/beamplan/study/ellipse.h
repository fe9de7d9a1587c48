/* An elliptical beam, as its satellite sees it. */
#ifndef BEAMPLAN_STUDY_ELLIPSE_H
#define BEAMPLAN_STUDY_ELLIPSE_H

#include "beamplan/base/error.h"
#include "beamplan/radio/geometry.h"

typedef struct {
    Direction axis;
    double major_deg; /* full widths, 3 dB down */
    double minor_deg;
    double orientation_deg; /* of the major axis, from east towards north */
} Ellipse;

/* An ellipse made ready for many points. */
typedef struct {
    Direction axis;
    Direction major; /* at right angles to `axis`, over the half width in radians */
    Direction minor;
} EllipseFrame;

EllipseFrame ellipse_frame(const Ellipse *ellipse);

/* The angle from the axis over the ellipse's own reach at that bearing: 1 on its edge. */
double ellipse_radius(const EllipseFrame *frame, Direction point);

/* The peak gain of such a beam (Radio Regulations, Appendix 30, annex 5). */
double ellipse_gain_dbi(const Ellipse *ellipse);

/* The ellipse of least area round at least one point, with each width then raised to
 * `least_width_deg`. Fails only if memory runs out. */
bool ellipse_round(const Direction *points, int count, double least_width_deg, Ellipse *ellipse,
                   Error *error);

#endif
