#include "service.h"

#include "beamplan/base/memory.h"
#include "beamplan/study/availability.h"

/* The plot's percentages, nearly even in the logarithm of the outage. */
static const double curve_percents[] = {95,    97,    98,     98.5,   99,     99.3,  99.5,
                                        99.7,  99.8,  99.85,  99.9,   99.93,  99.95, 99.97,
                                        99.98, 99.99, 99.995, 99.997, 99.998, 99.999};

enum {
    CURVE_POINTS = COUNT_OF(curve_percents),
    TRAFFIC_CLEAR = CURVE_POINTS,
    TRAFFIC_FADED,
    TRAFFIC_COUNT,
};

/* Of the beams that have carriers, but for the first. */
typedef struct {
    int starved; /* that want carriers and have none */
    int beams;
    int failing;   /* under link.protection in the fade */
    int defaulted; /* whose rain rate is climate.r001 */
    double least_fade_db;
    double most_fade_db;
    int worst;
    BeamAvailability of_worst; /* the one that reaches least */
    double least_margin_db;
} Overview;

static bool read_percent(const Call *call, double *percent)
{
    const Parameters *parameters = &call->scenario->parameters;
    *percent = availability_percent_of(parameters);
    if (call->count > 0 &&
        !quantity_parse(call->arguments[0], (Range){UNIT_PERCENT, -HUGE_VAL, HUGE_VAL}, percent,
                        call->error)) {
        return FAIL_WITHIN(call->error, "PERCENT: ");
    }
    if (*percent < 100 - RAIN_MAX_PERCENT || *percent > 100 - RAIN_MIN_PERCENT) {
        return FAIL(call->error,
                    "%s %% is beyond the limit of the rain model (P.618), which holds for an "
                    "availability of %g to %g %%",
                    number_text(*percent).text, 100 - RAIN_MAX_PERCENT, 100 - RAIN_MIN_PERCENT);
    }
    return climate_check_links(parameters, call->error);
}

static const char *limit_word(Reach reach)
{
    return reach == REACH_ABOVE                                 ? "over"
           : reach == REACH_BELOW || reach == REACH_CLEAR_FAILS ? "under"
                                                                : NULL;
}

static void add_row(Table *table, const Beam *beam, const BeamAvailability *found,
                    const BeamClimate *climate)
{
    static const char *const sources[] = {
        [CLIMATE_OWN] = "own", [CLIMATE_IMPORTED] = "imported", [CLIMATE_DEFAULT] = "default"};
    table_text(table, beam->name);
    table_real(table, found->fade_db);
    table_real(table, found->margin_db);
    if (limit_word(found->reach)) {
        table_text(table, limit_word(found->reach));
    } else {
        table_blank(table);
    }
    table_real(table, found->reached_percent);
    table_real(table, found->clear_bps);
    table_real(table, found->faded_bps);
    table_real(table, climate->values[CLIMATE_R001]);
    table_text(table, sources[climate->sources[CLIMATE_R001]]);
}

static void take_in(Overview *overview, int beam, const BeamAvailability *found)
{
    const BeamAvailability *worst = &overview->of_worst;
    if (overview->beams++ == 0 || found->reached_percent < worst->reached_percent ||
        (found->reached_percent == worst->reached_percent && found->margin_db < worst->margin_db)) {
        overview->worst = beam;
        overview->of_worst = *found;
    }
    overview->failing += found->margin_db < 0;
    overview->least_fade_db = fmin(overview->least_fade_db, found->fade_db);
    overview->most_fade_db = fmax(overview->most_fade_db, found->fade_db);
    overview->least_margin_db = fmin(overview->least_margin_db, found->margin_db);
}

static Overview list_beams(Table *table, const Model *model, double percent)
{
    static const Column columns[] = {{"beam", 0},
                                     {"fade_db", 2},
                                     {"margin_db", 2},
                                     {"limit", 0},
                                     {"availability_percent", 3},
                                     {"clear_bps", 0},
                                     {"faded_bps", 0},
                                     {"r001_mm_h", 1},
                                     {"climate", 0}};
    const Scenario *scenario = &model->scenario;
    Overview overview = {.least_fade_db = NAN, .most_fade_db = NAN, .least_margin_db = NAN};
    table_columns(table, columns, COUNT_OF(columns));
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        const BeamAvailability found = availability_of_beam(model, beam, percent);
        const BeamClimate climate =
            climate_of_beam(&scenario->climate, &scenario->parameters, &scenario->beams[beam]);
        add_row(table, &scenario->beams[beam], &found, &climate);
        if (found.reach == REACH_NO_CARRIER) {
            overview.starved += model->demand[beam] > 0;
        } else {
            take_in(&overview, beam, &found);
            overview.defaulted += climate.sources[CLIMATE_R001] == CLIMATE_DEFAULT;
        }
    }
    return overview;
}

static double nines(double percent)
{
    return 2 - log10(100 - percent);
}

static void draw(Plot *plot, const double *traffic_bps, double percent)
{
    plot_begin(plot, "availability (2 is 99 %, 3 is 99.9 %), nines", "delivered, bit/s",
               "Traffic against availability");
    plot_series(plot, SERIES_LINE, "in rain");
    for (int i = 0; i < CURVE_POINTS; i++) {
        plot_point(plot, nines(curve_percents[i]), traffic_bps[i]);
    }
    plot_series(plot, SERIES_LINE, "clear sky");
    plot_point(plot, nines(curve_percents[0]), traffic_bps[TRAFFIC_CLEAR]);
    plot_point(plot, nines(curve_percents[CURVE_POINTS - 1]), traffic_bps[TRAFFIC_CLEAR]);
    plot_series(plot, SERIES_POINTS, "%g %%", percent);
    plot_point(plot, nines(percent), traffic_bps[TRAFFIC_FADED]);
}

static void say_worst(Result *result, const char *name, const BeamAvailability *worst)
{
    if (worst->reach == REACH_CLEAR_FAILS) {
        result_say(result, "Beam %s is %.2f dB under link.protection even in clear sky.", name,
                   -worst->clear_margin_db);
    } else if (worst->reach == REACH_ABOVE) {
        result_say(result, "Every carrier reaches over %g %%, where the rain model ends.",
                   worst->reached_percent);
    } else if (worst->reach == REACH_BELOW) {
        result_say(result, "Beam %s does not reach %g %%, where the rain model begins.", name,
                   worst->reached_percent);
    } else {
        /* Rounded down, so that a beam which fails never seems to reach what was asked. */
        result_say(result, "Of those with carriers, beam %s reaches least: %.3f %%.", name,
                   floor(worst->reached_percent * 1e3 + 1e-6) / 1e3);
    }
}

static void say_band(Result *result, const Model *model, double percent)
{
    double rise_db = 0;
    for (int beam = 0; beam < model->scenario.beam_count; beam++) {
        for (int i = 0; i < model->payload.link_count; i++) {
            rise_db =
                fmax(rise_db, fade_rise_over_band_db(&model->scenario, beam,
                                                     model->payload.links[i].direction, percent));
        }
    }
    result_real(result, "fade_rise_db", rise_db);
    if (rise_db >= 0.1) {
        result_say(
            result,
            "Fades are those of channel 0; on the last channel they are up to %.1f dB deeper.",
            rise_db);
    }
}

static void say_climate(const Call *call, const Overview *overview)
{
    const Scenario *scenario = call->scenario;
    if (overview->defaulted > 0) {
        result_say(call->result,
                   "The rain of %d beam%s is only climate.r001, %g mm/h; 'import climate' gives "
                   "each its own.",
                   overview->defaulted, plural(overview->defaulted),
                   scenario->parameters.climate.r001_mm_h);
    }
    Text far = {0};
    if (fade_climate_is_far(scenario, &far)) {
        result_warn(call->result, "%s", text_string(&far));
    }
    call->result->out_of_memory |= far.failed;
    text_free(&far);
}

static void say(const Call *call, const Overview *overview, const double *traffic_bps,
                double percent)
{
    Result *result = call->result;
    const int wanting = overview->beams + overview->starved;
    if (overview->beams == 0) {
        result_say(result, "No beam has a carrier, so there are only fades to list; run 'plan'.");
        return;
    }
    result_say(result,
               "For %g %% of the year, in fades of %.1f to %.1f dB, %d of %d beam%s keep%s "
               "link.protection; the worst margin is %+.2f dB.",
               percent, overview->least_fade_db, overview->most_fade_db,
               overview->beams - overview->failing, wanting, plural(wanting),
               wanting == 1 ? "s" : "", overview->least_margin_db);
    if (overview->starved > 0) {
        result_say(result, "%d of the rest %s no carrier in any weather.", overview->starved,
                   overview->starved == 1 ? "has" : "have");
    }
    result_say(result, "With every beam in its fade the plan delivers %s; in clear sky, %s.",
               si_text(traffic_bps[TRAFFIC_FADED], 4, "bit/s").text,
               si_text(traffic_bps[TRAFFIC_CLEAR], 4, "bit/s").text);
    say_worst(result, call->scenario->beams[overview->worst].name, &overview->of_worst);
    if (overview->failing > 0 && percent != call->scenario->parameters.link.availability_percent) {
        result_say(result, "'set link.availability %g; plan' plans for that rain.", percent);
    }
}

bool run_availability(Call *call)
{
    const Model *model = call_model(call);
    double percents[TRAFFIC_COUNT];
    double traffic_bps[TRAFFIC_COUNT];
    double percent;
    if (!model || !read_percent(call, &percent)) {
        return false;
    }
    for (int i = 0; i < CURVE_POINTS; i++) {
        percents[i] = curve_percents[i];
    }
    percents[TRAFFIC_CLEAR] = NAN;
    percents[TRAFFIC_FADED] = percent;
    if (!availability_traffic(model, percents, TRAFFIC_COUNT, traffic_bps, &call->session->job,
                              call->error)) {
        return false;
    }
    Result *result = call->result;
    const Overview overview = list_beams(&result->table, model, percent);
    result_real(result, "percent", percent);
    result_integer(result, "failing_beams", overview.failing);
    result_integer(result, "starved", overview.starved);
    result_real(result, "min_margin_db", overview.least_margin_db);
    result_real(result, "clear_delivered_bps", traffic_bps[TRAFFIC_CLEAR]);
    result_real(result, "faded_delivered_bps", traffic_bps[TRAFFIC_FADED]);
    draw(&result->plot, traffic_bps, percent);
    say(call, &overview, traffic_bps, percent);
    say_band(result, model, percent);
    say_climate(call, &overview);
    return true;
}
