#include "beamplan/radio/circle.h"

#include "beamplan/base/maths.h"

#define HORIZON_DEG 0.5
#define LEAST_WEIGHT 1e-30 /* so that a single point has a mean */

typedef struct {
    const Orbit *orbit;
    const Place *points;
    int count;
    double floor_deg; /* a step with both ends under this elevation has no weight */
} Trace;

/* Starts zeroed. A point weighs the length of the steps on each side of it, so that crowded points
 * count no more than sparse ones. */
typedef struct {
    int index; /* of `next` */
    Direction point;
    double weight;
    Direction next;
    bool next_is_high;
    double step_rad; /* from `point` to `next` */
} CircleWalk;

static void look_ahead(CircleWalk *walk, const Trace *trace)
{
    const Place place = trace->points[int_min(walk->index, trace->count - 1)];
    walk->next = direction_to_place(trace->orbit, place);
    walk->next_is_high = look_from(trace->orbit, place).elevation_deg >= trace->floor_deg;
}

static bool walk_on(CircleWalk *walk, const Trace *trace)
{
    if (walk->index == 0) {
        look_ahead(walk, trace);
    }
    const double last_step_rad = walk->step_rad;
    const bool is_high = walk->next_is_high;
    walk->point = walk->next;
    walk->index++;
    look_ahead(walk, trace);
    walk->step_rad = is_high || walk->next_is_high ? angle_between_rad(walk->point, walk->next) : 0;
    walk->weight = last_step_rad + walk->step_rad + LEAST_WEIGHT;
    return walk->index <= trace->count;
}

/* A circle on the unit sphere lies in a plane, whose normal is its centre. This finds the plane
 * w = a*u + b*v + c by least squares. */
static Direction fit_centre(const Trace *trace)
{
    double total = 0;
    Direction mean = {0};
    for (CircleWalk walk = {0}; walk_on(&walk, trace);) {
        const Direction point = walk.point;
        total += walk.weight;
        const double share = walk.weight / total;
        mean = (Direction){mean.u + share * (point.u - mean.u), mean.v + share * (point.v - mean.v),
                           mean.w + share * (point.w - mean.w)};
    }
    struct {
        double uu, uv, vv, uw, vw;
    } sum = {0};
    for (CircleWalk walk = {0}; walk_on(&walk, trace);) {
        const Direction point = walk.point;
        const Direction off = {point.u - mean.u, point.v - mean.v, point.w - mean.w};
        const double weight = walk.weight;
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
    for (int i = 0; i < count && trace.floor_deg < 0; i++) {
        if (look_from(orbit, points[i]).elevation_deg >= HORIZON_DEG) {
            trace.floor_deg = HORIZON_DEG;
        }
    }
    Circle circle = {.centre = fit_centre(&trace), .least_rad = INFINITY};
    double total = 0;
    for (CircleWalk walk = {0}; walk_on(&walk, &trace);) {
        const double angle_rad = angle_between_rad(circle.centre, walk.point);
        const double weight = walk.weight;
        total += weight;
        circle.radius_rad += weight / total * (angle_rad - circle.radius_rad);
        if (weight > LEAST_WEIGHT) {
            circle.least_rad = fmin(circle.least_rad, angle_rad);
            circle.most_rad = fmax(circle.most_rad, angle_rad);
        }
    }
    circle.least_rad = fmin(circle.least_rad, circle.most_rad);
    return circle;
}
