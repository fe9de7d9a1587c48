#include "beamplan/radio/circle.h"

#include "beamplan/base/maths.h"

#define HORIZON_DEG 0.5

typedef struct {
    const Orbit *orbit;
    const Place *points;
    int count;
    double floor_deg; /* a step with both ends under this elevation has no weight */
} Trace;

static Direction point_at(const Trace *trace, int index)
{
    return direction_to_place(trace->orbit, trace->points[index]);
}

/* The length of the steps on each side, so that crowded points count no more than sparse ones. */
static double weight_at(const Trace *trace, int index)
{
    const double here_deg = look_from(trace->orbit, trace->points[index]).elevation_deg;
    double weight = 1e-30; /* so that a single point has a mean */
    for (int other = int_max(index - 1, 0); other <= int_min(index + 1, trace->count - 1);
         other++) {
        const double there_deg = look_from(trace->orbit, trace->points[other]).elevation_deg;
        if (fmax(here_deg, there_deg) >= trace->floor_deg) {
            weight += angle_between_rad(point_at(trace, index), point_at(trace, other));
        }
    }
    return weight;
}

/* A circle on the unit sphere lies in a plane, whose normal is its centre. This finds the plane
 * w = a*u + b*v + c by least squares. */
static Direction fit_centre(const Trace *trace)
{
    double total = 0;
    Direction mean = {0};
    for (int i = 0; i < trace->count; i++) {
        const Direction point = point_at(trace, i);
        const double weight = weight_at(trace, i);
        const double share = weight / (total += weight);
        mean = (Direction){mean.u + share * (point.u - mean.u), mean.v + share * (point.v - mean.v),
                           mean.w + share * (point.w - mean.w)};
    }
    struct {
        double uu, uv, vv, uw, vw;
    } sum = {0};
    for (int i = 0; i < trace->count; i++) {
        const Direction point = point_at(trace, i);
        const Direction off = {point.u - mean.u, point.v - mean.v, point.w - mean.w};
        const double weight = weight_at(trace, i);
        sum.uu += weight * off.u * off.u;
        sum.uv += weight * off.u * off.v;
        sum.vv += weight * off.v * off.v;
        sum.uw += weight * off.u * off.w;
        sum.vw += weight * off.v * off.w;
    }
    const double determinant = sum.uu * sum.vv - square(sum.uv);
    const bool straight = !(determinant > 1e-9 * square(sum.uu + sum.vv));
    const Direction normal = straight ? mean
                                      : (Direction){sum.vw * sum.uv - sum.uw * sum.vv,
                                                    sum.uw * sum.uv - sum.vw * sum.uu, determinant};
    const double length = hypot(hypot(normal.u, normal.v), normal.w);
    return (Direction){normal.u / length, normal.v / length, normal.w / length};
}

Circle circle_fit(const Orbit *orbit, const Place *points, int count)
{
    Trace trace = {orbit, points, count, -90};
    for (int i = 0; i < count; i++) {
        if (look_from(orbit, points[i]).elevation_deg >= HORIZON_DEG) {
            trace.floor_deg = HORIZON_DEG;
        }
    }
    Circle circle = {.centre = fit_centre(&trace), .least_rad = INFINITY};
    double total = 0;
    for (int i = 0; i < count; i++) {
        const double angle_rad = angle_between_rad(circle.centre, point_at(&trace, i));
        const double weight = weight_at(&trace, i);
        total += weight;
        circle.radius_rad += weight / total * (angle_rad - circle.radius_rad);
        if (weight > 1e-20 || count == 1) {
            circle.least_rad = fmin(circle.least_rad, angle_rad);
            circle.most_rad = fmax(circle.most_rad, angle_rad);
        }
    }
    circle.least_rad = fmin(circle.least_rad, circle.most_rad);
    return circle;
}
