#include "beamplan/format/tables/sheet_export.h"

#include "beamplan/format/csv/csv_write.h"
#include "beamplan/geo/serving.h"
#include "beamplan/model/figures.h"
#include "beamplan/model/rules.h"
#include "beamplan/network/demand.h"
#include "beamplan/radio/lobes.h"

enum { ROWS_PER_POLL = 256, POINTS_PER_LOBE = 32, MAX_CUT_POINTS = 20000 };

/* These write the comma before the cell, and leave it empty for NaN. */

static void add_exact(Text *out, double value)
{
    text_add(out, ",");
    text_add(out, isnan(value) ? "" : number_text(value).text);
}

static void add_rounded(Text *out, double value, int decimals)
{
    text_add(out, ",");
    if (isfinite(value)) {
        const bool rounds_to_zero = fabs(value) < 0.5 * pow(10, -decimals); /* no "-0.000" */
        text_format(out, "%.*f", decimals, rounds_to_zero ? 0 : value);
    }
}

static void add_name(Text *out, const char *name)
{
    text_add(out, ",");
    csv_add_text(out, name);
}

static bool end_row(Export *export, double fraction, Error *error)
{
    text_add(&export->text, "\n");
    if (export->text.failed) {
        return FAIL_MEMORY(error);
    }
    return ++export->rows % ROWS_PER_POLL != 0 ||
           job_continue(export->job, "writing", fraction, error);
}

static double share_of_beams(const Export *export, int beam)
{
    return (double)beam / export->scenario->beam_count;
}

/* The fields from `first` up to `end`, as headings or as a beam's cells. */
static void add_fields(Text *out, const Beam *beam, BeamField first, BeamField end)
{
    for (BeamField field = first; field < end; field++) {
        if (beam) {
            add_exact(out, beam->fields[field]);
        } else {
            add_name(out, beam_field_name(field));
        }
    }
}

static void add_beam(Text *out, const Model *model, int index, double carrier_rate_bps)
{
    const Beam *beam = &model->scenario.beams[index];
    const Cell *cell = &model->payload.cells[index];
    const BeamFigures figures = figures_of_beam(model, index);
    const double demand = beam_is_open(beam)
                              ? (double)NAN
                              : demand_carriers(&model->scenario, index, carrier_rate_bps);
    csv_add_text(out, beam->name);
    add_exact(out, beam->place.lat_deg);
    add_exact(out, beam->place.lon_deg);
    add_rounded(out, cell->plane.x_km, 3);
    add_rounded(out, cell->plane.y_km, 3);
    add_rounded(out, cell->range_km, 3);
    add_rounded(out, look_from(&model->scenario.parameters.orbit, beam->place).elevation_deg, 3);
    add_exact(out, demand);
    add_exact(out, figures.carriers);
    add_rounded(out, figures.min_sinr_db, 3);
    add_rounded(out, figures.rate_bps, 0);
    add_rounded(out, beam_is_open(beam) ? (double)NAN : figures.asked_bps / 1e6, 6);
    add_rounded(out, figures.rate_bps / 1e6, 6);
    add_rounded(out, figures.shannon_bps, 0);
    add_fields(out, beam, BEAM_USERS, BEAM_PRIORITY);
    add_exact(out, beam_has(beam, BEAM_DEMAND) ? (double)NAN : demand);
    add_fields(out, beam, BEAM_PRIORITY, BEAM_OFF);
    add_exact(out, beam_value(beam, BEAM_TRIM));
    add_rounded(out, figures.power_w, 4);
    add_exact(out, figures.blocks);
    add_rounded(out, figures.delivered_bps / 1e6, 6);
    add_rounded(out, payload_fade_db(&model->payload, index), 3);
    add_fields(out, beam, BEAM_OFF, BEAM_TRIM);
    add_fields(out, beam, BEAM_TRIM + 1, BEAM_FIELD_COUNT);
}

/* Scripts count on the places of the columns, so a new field goes last. */
bool export_beams(Export *export, Error *error)
{
    const double carrier_rate_bps = demand_carrier_rate_bps(export->scenario);
    bool ok = true;
    text_add(&export->text, "beam,lat,lon,x_km,y_km,range_km,elevation,demand,carriers,"
                            "min_sinr_db,rate_bps,asked_mbps,offered_mbps,shannon_bps,"
                            "users,mbps,width,power,derived_demand,priority,r001,rain_height,"
                            "height,trim,watts,blocks,delivered_mbps,fade_db,off");
    add_fields(&export->text, NULL, BEAM_TRIM + 1, BEAM_FIELD_COUNT);
    text_add(&export->text, "\n");
    for (int beam = 0; ok && beam < export->scenario->beam_count; beam++) {
        add_beam(&export->text, export->model, beam, carrier_rate_bps);
        ok = end_row(export, share_of_beams(export, beam), error);
    }
    return ok;
}

static void add_carrier(Text *out, const Model *model, int beam, int channel)
{
    const Parameters *parameters = &model->scenario.parameters;
    const double sinr_db = model_sinr_db(model, beam, channel);
    const Modcod *modcod = modcod_best(&model->ladder, sinr_db);
    csv_add_text(out, model->scenario.beams[beam].name);
    text_format(out, ",%d", channel);
    add_exact(out, channel_frequency_hz(parameters, parameters->link.direction, channel));
    add_rounded(out, sinr_db, 3);
    add_name(out, modcod ? modcod->name : "");
    add_rounded(out, modcod_rate_bps(parameters, modcod), 0);
    add_rounded(out, sinr_db - parameters->link.protection_db, 3);
    text_format(out, ",%d,%s", channel / parameters->band.channels,
                model_pinned(model, beam, channel) ? "yes" : "no");
    add_exact(out, beam_value(&model->scenario.beams[beam], BEAM_TRIM));
    add_rounded(
        out, parameters->link.direction == LINK_UP ? (double)NAN : model_carrier_w(model, beam), 4);
}

bool export_plan(Export *export, Error *error)
{
    text_add(&export->text,
             "beam,channel,frequency_hz,sinr_db,modcod,rate_bps,margin_db,polarisation,pinned,"
             "trim,watts\n");
    for (int beam = 0; beam < export->scenario->beam_count; beam++) {
        FOR_EACH_CARRIER (channel, export->scenario, beam) {
            add_carrier(&export->text, export->model, beam, channel);
            if (!end_row(export, share_of_beams(export, beam), error)) {
                return false;
            }
        }
    }
    return true;
}

typedef void CellWriter(Text *out, const Model *model, int beam, int channel);

static bool export_matrix(Export *export, CellWriter *add_cell, Error *error)
{
    const int channels = channel_count(&export->scenario->parameters);
    bool ok = true;
    text_add(&export->text, "beam");
    for (int channel = 0; channel < channels; channel++) {
        text_format(&export->text, ",%d", channel);
    }
    text_add(&export->text, "\n");
    for (int beam = 0; ok && beam < export->scenario->beam_count; beam++) {
        csv_add_text(&export->text, export->scenario->beams[beam].name);
        for (int channel = 0; channel < channels; channel++) {
            add_cell(&export->text, export->model, beam, channel);
        }
        ok = end_row(export, share_of_beams(export, beam), error) &&
             job_continue(export->job, "writing", share_of_beams(export, beam), error);
    }
    return ok;
}

static void add_sinr(Text *out, const Model *model, int beam, int channel)
{
    add_rounded(out, model_sinr_db(model, beam, channel), 3);
}

static void add_verdict(Text *out, const Model *model, int beam, int channel)
{
    if (model_holds(model, beam, channel) &&
        !scenario_marked(&model->scenario, beam, MARK_BANNED, channel)) {
        add_name(out, "held");
        return;
    }
    const Rule rule = rules_admit(model, beam, channel).rule;
    add_name(out, rule == RULE_NONE ? "free" : rule_name(rule));
}

bool export_field(Export *export, Error *error)
{
    return export_matrix(export, add_sinr, error);
}

bool export_bans(Export *export, Error *error)
{
    return export_matrix(export, add_verdict, error);
}

bool export_users(Export *export, Error *error)
{
    const Terminal *terminals = shared_items(export->scenario->terminals);
    const int count = shared_count(export->scenario->terminals);
    Text *out = &export->text;
    Serving serving;
    bool ok = serving_init(&serving, export->scenario, error);
    text_add(out, "lat,lon,mbps,beam\n");
    for (int i = 0; ok && i < count; i++) {
        const int beam = serving_find(&serving, terminals[i].place);
        text_add(out, number_text(terminals[i].place.lat_deg).text);
        add_exact(out, terminals[i].place.lon_deg);
        add_exact(out, terminals[i].mbps);
        add_name(out, beam >= 0 ? export->scenario->beams[beam].name : "");
        ok = end_row(export, (double)i / count, error);
    }
    serving_free(&serving);
    return ok;
}

static bool export_formula(Export *export, Error *error)
{
    const Parameters *parameters = &export->scenario->parameters;
    const PatternSpec spec = payload_pattern_spec(
        export->scenario, parameters->link.direction == LINK_DOWN ? LINK_DOWN : LINK_UP);
    Pattern pattern;
    bool ok = pattern_build(&pattern, &spec, export->job, error);
    /* No two points of the Earth's disc are further apart, as the satellite sees them. */
    const double span_deg =
        fmin(2 * to_deg(nadir_angle_rad(&parameters->orbit, 0)) + parameters->beam_width_deg, 90);
    const double fine_deg = ok ? to_deg(pattern_lobe_rad(&pattern)) / POINTS_PER_LOBE : 1;
    const double step_deg = pow(10, floor(log10(fmax(fine_deg, 10 * span_deg / MAX_CUT_POINTS))));
    for (int i = 0; ok && (i - 1) * step_deg < span_deg; i++) {
        text_format(&export->text, "%.10g", i * step_deg);
        add_rounded(&export->text, fmax(to_db(pattern_cut(&pattern, to_rad(i * step_deg))), -200),
                    4);
        ok = end_row(export, i * step_deg / span_deg, error);
    }
    pattern_free(&pattern);
    return ok;
}

bool export_pattern(Export *export, Error *error)
{
    const CutPoint *points = shared_items(export->scenario->pattern);
    const int count = shared_count(export->scenario->pattern);
    bool ok = true;
    text_add(&export->text, "angle_deg,gain_db\n");
    if (export->scenario->parameters.antenna.type != ANTENNA_TABLE) {
        return export_formula(export, error);
    }
    for (int i = 0; ok && i < count; i++) {
        text_add(&export->text, number_text(points[i].angle_deg).text);
        add_exact(&export->text, points[i].gain_db);
        ok = end_row(export, (double)i / count, error);
    }
    return ok;
}

bool export_modcods(Export *export, Error *error)
{
    const Scenario *scenario = export->scenario;
    const bool own = scenario->parameters.carrier.modcods == MODCODS_TABLE;
    ModcodLadder ladder;
    scenario_ladder(scenario, &ladder);
    const Modcod *modcods = own ? shared_items(scenario->modcods) : ladder.steps;
    const int count = own ? shared_count(scenario->modcods) : ladder.count;
    bool ok = true;
    text_add(&export->text, "name,esn0_db,bits_per_symbol\n");
    for (int i = 0; ok && i < count; i++) {
        csv_add_text(&export->text, modcods[i].name);
        add_exact(&export->text, modcods[i].esn0_db);
        add_exact(&export->text, modcods[i].bits_per_symbol);
        ok = end_row(export, (double)i / count, error);
    }
    return ok;
}
