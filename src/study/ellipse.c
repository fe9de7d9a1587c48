#include "beamplan/study/ellipse.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"

#include <stdlib.h>

enum { SEEDS = 4, MOST_ROUNDS = 2000, PROJECTIONS = 3 };

/* Four more points, this far round the middle, give even a line of points an area. */
static const double seed_rad = 1e-6;

/* On the plane that keeps each point's angle and bearing from an axis. */
typedef struct {
    double x;
    double y;
    double weight;
} Dot;

/* The weighted mean and covariance of the dots. */
typedef struct {
    double x, y;
    double xx, xy, yy;
} Moments;

static double dot(Direction a, Direction b)
{
    return a.u * b.u + a.v * b.v + a.w * b.w;
}

static Direction scaled(Direction a, double factor)
{
    return (Direction){a.u * factor, a.v * factor, a.w * factor};
}

EllipseFrame ellipse_frame(const Ellipse *ellipse)
{
    const double bearing_rad = to_rad(ellipse->orientation_deg);
    return (EllipseFrame){
        .axis = ellipse->axis,
        .major = scaled(direction_offset(ellipse->axis, M_PI_2, bearing_rad),
                        2 / to_rad(ellipse->major_deg)),
        .minor = scaled(direction_offset(ellipse->axis, M_PI_2, bearing_rad + M_PI_2),
                        2 / to_rad(ellipse->minor_deg)),
    };
}

static Dot project(const EllipseFrame *frame, Direction point)
{
    const double cosine = dot(frame->axis, point);
    const double sine = sqrt(fmax(1 - square(cosine), 0));
    const double stretch = sine > 1e-6 ? asin(sine) / sine : 1; /* the Earth is under 90 degrees */
    return (Dot){.x = stretch * dot(frame->major, point), .y = stretch * dot(frame->minor, point)};
}

double ellipse_radius(const EllipseFrame *frame, Direction point)
{
    const Dot at = project(frame, point);
    return sqrt(square(at.x) + square(at.y));
}

double ellipse_gain_dbi(const Ellipse *ellipse)
{
    return to_db(27843 / (ellipse->major_deg * ellipse->minor_deg));
}

static Moments spread_of(const Dot *dots, int count)
{
    Moments spread = {0};
    for (const Dot *at = dots; at < dots + count; at++) {
        spread.x += at->weight * at->x;
        spread.y += at->weight * at->y;
    }
    for (const Dot *at = dots; at < dots + count; at++) {
        spread.xx += at->weight * square(at->x - spread.x);
        spread.xy += at->weight * (at->x - spread.x) * (at->y - spread.y);
        spread.yy += at->weight * square(at->y - spread.y);
    }
    return spread;
}

/* The squared distance in standard deviations. At the optimum it is 2 on the edge. */
static double remoteness(const Moments *spread, Dot at)
{
    const double x = at.x - spread->x;
    const double y = at.y - spread->y;
    return (spread->yy * x * x - 2 * spread->xy * x * y + spread->xx * y * y) /
           (spread->xx * spread->yy - square(spread->xy));
}

/* Moves weight onto the farthest dot, or off the nearest that has some, until all that have weight
 * lie on the edge (the Frank-Wolfe method with Wolfe's away steps). */
static Moments balance(Dot *dots, int count)
{
    for (int round = 0;; round++) {
        const Moments spread = spread_of(dots, count);
        int ends[2] = {0, 0};
        double farthest = 0;
        double nearest = INFINITY;
        for (int i = 0; i < count; i++) {
            const double distance = remoteness(&spread, dots[i]);
            if (distance > farthest) {
                farthest = distance;
                ends[0] = i;
            }
            if (distance < nearest && dots[i].weight > 0) {
                nearest = distance;
                ends[1] = i;
            }
        }
        if (farthest - 2 < 1e-5 || round == MOST_ROUNDS) {
            return spread;
        }
        const bool away = 2 - nearest > farthest - 2;
        Dot *chosen = &dots[ends[away]];
        const double distance = away ? fmax(nearest, 1e-9) : farthest;
        const double emptying = -chosen->weight / (1 - chosen->weight);
        const double step = fmax((distance - 2) / (3 * distance), emptying);
        for (int i = 0; i < count; i++) {
            dots[i].weight *= 1 - step;
        }
        chosen->weight = step == emptying ? 0 : chosen->weight + step;
    }
}

/* `dots` has room for the points and the seeds. */
static Ellipse fit_about(Direction axis, const Direction *points, int count, Dot *dots)
{
    const EllipseFrame frame = ellipse_frame(&(Ellipse){axis, to_deg(2), to_deg(2), 0});
    for (int i = 0; i < count; i++) {
        dots[i] = project(&frame, points[i]);
    }
    for (int i = 0; i < SEEDS; i++) {
        dots[count + i] =
            (Dot){seed_rad * cos(i * M_PI_2), seed_rad * sin(i * M_PI_2), 1.0 / SEEDS};
    }
    const Moments spread = balance(dots, count + SEEDS);
    const double mean = (spread.xx + spread.yy) / 2;
    const double swing = hypot((spread.xx - spread.yy) / 2, spread.xy);
    const double orientation_deg = to_deg(atan2(2 * spread.xy, spread.xx - spread.yy)) / 2;
    return (Ellipse){
        .axis = direction_offset(axis, hypot(spread.x, spread.y), atan2(spread.y, spread.x)),
        .major_deg = 2 * to_deg(sqrt(2 * (mean + swing))),
        .minor_deg = 2 * to_deg(sqrt(2 * fmax(mean - swing, 0))),
        .orientation_deg = fmod(orientation_deg + 180, 180),
    };
}

bool ellipse_round(const Direction *points, int count, double least_width_deg, Ellipse *ellipse,
                   Error *error)
{
    Dot *dots = NEW_ARRAY(Dot, count + SEEDS);
    if (!dots) {
        return FAIL_MEMORY(error);
    }
    Direction sum = {0};
    for (int i = 0; i < count; i++) {
        sum = (Direction){sum.u + points[i].u, sum.v + points[i].v, sum.w + points[i].w};
    }
    /* The plane is true only about its own centre, so move that to the ellipse's and fit again. */
    ellipse->axis = scaled(sum, 1 / sqrt(dot(sum, sum)));
    for (int i = 0; i < PROJECTIONS; i++) {
        *ellipse = fit_about(ellipse->axis, points, count, dots);
    }
    free(dots);
    ellipse->major_deg = fmax(ellipse->major_deg, least_width_deg);
    ellipse->minor_deg = fmax(ellipse->minor_deg, least_width_deg);
    /* The fit stops just short, so grow it to hold every point. */
    const EllipseFrame frame = ellipse_frame(ellipse);
    double growth = 1;
    for (int i = 0; i < count; i++) {
        growth = fmax(growth, ellipse_radius(&frame, points[i]));
    }
    ellipse->major_deg *= growth;
    ellipse->minor_deg *= growth;
    return true;
}
