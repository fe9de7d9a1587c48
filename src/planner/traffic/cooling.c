#include "cooling.h"

/* Temperatures are in the worth of a typical carrier. The first heats, the knee, the softness and
 * the sharpening were chosen by trials on the benchmark's cases, and matter most. The other figures
 * are first guesses, of which those that were varied moved the traffic by about as much as another
 * seed does. */

/* A figure at the first and the last round. */
typedef struct {
    double first;
    double last;
} Course;

static const double carrier_heat = 0.2;       /* a packing of three colours survives this */
static const double block_heat_share = 0.085; /* of Rounds.block_worth */
static const double ample_work_per_beam =
    1.2e7; /* with less, melted blocks would not set in time */
static const double last_temperature = 0.005;

/* Most of the time goes to the top of the range, where the layout is decided. */
static const double knee_along = 0.67;
static const double knee_share = 0.25; /* of the first temperature */

static const Course sharpening = {0.07, 0.017}; /* temperatures, while ramps turn into steps */
static const Course hardening = {0, 0.8};       /* `along`, while the corner at the demand does */
static const double first_softness = 1.8;
static const Course margins = {0.003, 0.001};
static const Course faints = {0.05, 0.001};
static const Course floor_worths = {3, 20};
static const Course stiffnesses = {8, 25};

/* Where sums are exact, strict rounds start up to 2^11 times as hot as this: a tiny network's
 * optimum may lie beyond a plan that starves a beam. */
static const float least_exact_heat = 0.01F;
enum { HEAT_DOUBLINGS = 12 };

/* The price falls by this each strict round, so that the last watts are spent, and starts again. */
static const double price_decay = 0.6;
enum { PRICE_CYCLE = 8 };

static double by_ratios(Course course, double along)
{
    return course.first * pow(course.last / course.first, along);
}

/* From 1 down to 0, as `along` runs the course. */
static double fading(Course course, double along)
{
    return fmax(fmin((course.last - along) / (course.last - course.first), 1), 0);
}

double cooling_heat(const Rounds *rounds, double work)
{
    const double leisure =
        sqrt(fmin(work / int_max(rounds->tiling.beam_count, 1) / ample_work_per_beam, 1));
    const bool blocks = rounds->model->scenario.parameters.plan.blocks > 0;
    return fmax(carrier_heat, blocks ? block_heat_share * rounds->block_worth * leisure : 0);
}

RoundOrder cooling_anneal(double heat, double along)
{
    const double knee = knee_share * heat;
    const double temperature =
        along < knee_along
            ? by_ratios((Course){heat, knee}, along / knee_along)
            : by_ratios((Course){knee, last_temperature}, (along - knee_along) / (1 - knee_along));
    return (RoundOrder){
        .first_temperature = (float)temperature,
        .last_temperature = (float)temperature,
        .smoothing =
            fading((Course){log(sharpening.first), log(sharpening.last)}, log(temperature)),
        .margin = by_ratios(margins, along),
        .softness = (float)(first_softness * sqrt(heat / carrier_heat) * fading(hardening, along)),
        .faint = (float)by_ratios(faints, square(along)),
        .floor_worth = (float)by_ratios(floor_worths, square(along)),
        .price_share = 1,
        .stiffness = by_ratios(stiffnesses, along),
    };
}

RoundOrder cooling_polish(const Rounds *rounds, int round, int count)
{
    const double price_share = pow(price_decay, round % PRICE_CYCLE);
    if (rounds_see_all(rounds)) {
        return (RoundOrder){
            .first_temperature = ldexpf(least_exact_heat, round % HEAT_DOUBLINGS),
            .last_temperature = ldexpf(least_exact_heat, round % HEAT_DOUBLINGS / 2),
            .floor_worth = (float)floor_worths.first,
            .price_share = price_share,
            .strict = true,
        };
    }
    /* The toll stops changes that gain nothing, and would only disturb the far beams. */
    return (RoundOrder){
        .first_temperature = (float)last_temperature,
        .last_temperature = (float)last_temperature / 4,
        .margin = margins.last * fading((Course){0, count}, round),
        .faint = (float)faints.last / 4,
        .floor_worth = 5 * (float)floor_worths.last,
        .channel_toll = (float)last_temperature / 2,
        .price_share = price_share,
        .strict = true,
    };
}
