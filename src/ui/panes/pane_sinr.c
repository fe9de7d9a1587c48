#include "beam_list.h"
#include "beamplan/base/memory.h"
#include "beamplan/model/interferers.h"
#include "beamplan/ui/panes/panes.h"
#include "beamplan/ui/run.h"
#include "columns.h"
#include "matrix.h"

#include <string.h>

/* A pane this wide lists the selected beam's carriers beside the beams. */
enum { WIDE = 150, CARRIERS_WIDTH = 62 };

enum {
    COLUMN_NAME,
    COLUMN_ASKED,
    COLUMN_DELIVERED,
    COLUMN_SHORT,
    COLUMN_HELD,
    COLUMN_SINR,
    COLUMN_MARGIN,
    COLUMN_MODCOD,
    COLUMN_RATE,
    COLUMN_WATTS,
    COLUMN_TRIM,
    COLUMN_LIST,
};
enum { CARRIER_CHANNEL, CARRIER_MHZ, CARRIER_SINR, CARRIER_MODCOD, CARRIER_RATE, CARRIER_RIVAL };

typedef struct {
    const char *name;
    double bps;
} RateUnit;

static RateUnit rate_unit(double usual_bps)
{
    return usual_bps < 1e6 ? (RateUnit){"kbit/s", 1e3} : (RateUnit){"Mbit/s", 1e6};
}

static void rate_cell(Columns *table, Role role, double rate_bps, RateUnit unit)
{
    const double rate = rate_bps / unit.bps;
    columns_cell(table, role,
                 isnan(rate)     ? "-"
                 : rate < 9999   ? "%.1f"
                 : rate < 999999 ? "%.0f"
                                 : "%.0e",
                 rate);
}

static const char *modcod_name(const Model *model, double sinr_db)
{
    const Modcod *modcod = isnan(sinr_db) ? NULL : modcod_best(&model->ladder, sinr_db);
    return modcod ? modcod->name : "-";
}

static int widest_modcod(const Model *model)
{
    int width = 0;
    for (int i = 0; i < model->ladder.count; i++) {
        width = int_max(width, draw_width(model->ladder.steps[i].name));
    }
    return width;
}

static Role cursor_role(const Ui *ui)
{
    return ui->focus == PANE_SINR ? FILL_FOCUS : FILL_CURSOR;
}

static void traffic_cells(Columns *table, const Beam *beam, const BeamFigures *figures,
                          RateUnit unit)
{
    const double short_bps = figures->asked_bps - figures->delivered_bps;
    rate_cell(table, INK_PLAIN, beam_is_open(beam) ? NAN : figures->asked_bps, unit);
    if (beam_is_off(beam)) {
        columns_cell(table, INK_WARNING, "off");
    } else {
        rate_cell(table, INK_PLAIN, figures->delivered_bps, unit);
    }
    rate_cell(table, short_bps > 0 ? INK_WARNING : INK_FAINT, short_bps > 0 ? short_bps : NAN,
              unit);
}

static int watts_decimals(const Scene *scene)
{
    const double usual_w = scene->totals.power_w / scene->totals.beams;
    return usual_w < 1 ? 2 : usual_w < 100;
}

static RateUnit beam_rate_unit(const Scene *scene)
{
    return rate_unit((scene->traffic ? scene->totals.asked_bps : scene->totals.rate_bps) /
                     scene->totals.beams);
}

static void draw_beam(const Ui *ui, Columns *table, int beam, RateUnit unit)
{
    const Scene *scene = &ui->scene;
    const Model *model = scene->model;
    const Beam *data = &model->scenario.beams[beam];
    const BeamFigures *figures = &scene->figures[beam];
    const bool unmet = beam_is_off(data) ||
                       (!demand_is_traffic(data) && scene_measure(scene, beam, MEASURE_UNMET) > 0);
    const bool recoloured = ui->session->recoloured && ui->session->recoloured[beam];
    Text channels = {0};
    channels_format(scenario_marks(&model->scenario, beam, MARK_HELD), model->scenario.words,
                    &channels);
    columns_row(table, beam == scene->selected ? cursor_role(ui) : INK_PLAIN);
    columns_cell(table, figures->violations ? INK_ERROR : INK_PLAIN, "%s%s%s", data->name,
                 figures->violations ? "!" : "", recoloured ? "*" : "");
    traffic_cells(table, data, figures, unit);
    columns_cell(table, unmet ? INK_WARNING : INK_PLAIN,
                 beam_is_off(data)                               ? "off"
                 : beam_is_open(data) || demand_is_traffic(data) ? "%d"
                                                                 : "%d/%d",
                 figures->carriers, model->demand[beam]);
    columns_cell(table, INK_PLAIN, figures->carriers ? "%.2f" : "-", figures->min_sinr_db);
    const double margin_db = scene_measure(scene, beam, MEASURE_MARGIN);
    columns_cell(table, margin_db < 0 ? INK_ERROR : INK_PLAIN, figures->carriers ? "%+.2f" : "-",
                 margin_db);
    columns_cell(table, INK_PLAIN, "%s", modcod_name(model, figures->min_sinr_db));
    rate_cell(table, INK_PLAIN, figures->rate_bps, unit);
    columns_cell(table, INK_PLAIN, "%.*f", watts_decimals(scene), figures->power_w);
    columns_cell(table, INK_PLAIN, "%+.1f", beam_value(data, BEAM_TRIM));
    columns_cell(table, INK_PLAIN, "%s", text_string(&channels));
    text_free(&channels);
}

static void draw_beams(Ui *ui, Box box)
{
    static const int sorted_columns[MEASURE_COUNT] = {[MEASURE_NAME] = COLUMN_NAME,
                                                      [MEASURE_HELD] = COLUMN_HELD,
                                                      [MEASURE_DEMAND] = COLUMN_HELD,
                                                      [MEASURE_UNMET] = COLUMN_HELD,
                                                      [MEASURE_SINR] = COLUMN_SINR,
                                                      [MEASURE_MARGIN] = COLUMN_MARGIN,
                                                      [MEASURE_MBPS] = COLUMN_RATE,
                                                      [MEASURE_ASKED] = COLUMN_ASKED,
                                                      [MEASURE_DELIVERED] = COLUMN_DELIVERED,
                                                      [MEASURE_SHORT] = COLUMN_SHORT,
                                                      [MEASURE_SHARE] = -1,
                                                      [MEASURE_WATTS] = COLUMN_WATTS,
                                                      [MEASURE_TRIM] = COLUMN_TRIM,
                                                      [MEASURE_BLOCKS] = -1,
                                                      [MEASURE_PRIORITY] = -1,
                                                      [MEASURE_OFF] = -1};
    const Scene *scene = &ui->scene;
    const Scenario *scenario = scene->scenario;
    const bool traffic = scene->traffic;
    const bool has_watts = scenario->parameters.link.direction != LINK_UP;
    const RateUnit unit = beam_rate_unit(scene);
    int most = 0;
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        most = int_max(most, int_max(scene->model->demand[beam], scene->figures[beam].carriers));
    }
    /* The first few channels of a long list say little, so it waits for room. */
    const int list_width = strcmp(scenario->method, "regular") == 0 ? 8 : int_min(3 * most, 28);
    const int held_width = traffic ? 4 : 2 * (int)log10(most + 0.5) + 3;
    Columns table = {
        .box = box,
        .items = {
            [COLUMN_NAME] = {"beam", columns_name_width(scenario, box) + 1, true, 0},
            [COLUMN_ASKED] = {traffic ? "asked" : NULL, 6, false, 2},
            [COLUMN_DELIVERED] = {traffic ? "delivered" : NULL, 6, false, 3},
            [COLUMN_SHORT] = {traffic ? "short" : NULL, 6, false, 1},
            [COLUMN_HELD] = {"held", held_width, false, traffic ? 7 : 2},
            [COLUMN_SINR] = {"SINR", 5 + (scene->totals.min_sinr_db < -9.99), false,
                             traffic ? 6 : 1},
            [COLUMN_MARGIN] = {"margin", 6, false, traffic ? 9 : 5},
            [COLUMN_MODCOD] = {"modcod", widest_modcod(scene->model), true, 10},
            [COLUMN_RATE] = {traffic ? "offered" : unit.name, 6, false, traffic ? 8 : 3},
            [COLUMN_WATTS] = {has_watts ? "W" : NULL, 5, false, 4},
            [COLUMN_TRIM] = {has_watts && scene->trimmed ? "trim" : NULL, 4, false,
                             traffic ? 5 : 6},
            [COLUMN_LIST] = {"channels", list_width, true, 11},
        }};
    columns_begin(&table, sorted_columns[scene->sort], scene->descending);
    beam_list_scroll(ui, PANE_SINR, box.height - 1);
    for (int line = 0, beam; (beam = beam_list_at(ui, line)) >= 0; line++) {
        draw_beam(ui, &table, beam, unit);
    }
}

static void draw_carrier(const Ui *ui, Columns *table, int channel, RateUnit unit)
{
    const Model *model = ui->scene.model;
    const Parameters *parameters = &model->scenario.parameters;
    const int beam = ui->scene.selected;
    const double sinr_db = model_sinr_db(model, beam, channel);
    const Modcod *modcod = modcod_best(&model->ladder, sinr_db);
    const bool fault = rules_fault(model, beam, channel).rule != RULE_NONE;
    const Interferers rivals = interferers_of(model, (Carrier){beam, channel});
    const bool listed_alone = ui->session->view.listing == LISTING_CARRIERS;
    columns_row(table, channel != ui->scene.channel ? INK_PLAIN
                       : listed_alone               ? cursor_role(ui)
                                                    : FILL_CURSOR);
    columns_cell(table, fault ? INK_ERROR : INK_PLAIN, "%d%s%s", channel,
                 model_pinned(model, beam, channel) ? "#" : "", fault ? "!" : "");
    columns_cell(table, INK_PLAIN, "%.3f%s",
                 channel_frequency_hz(parameters, parameters->link.direction, channel) / 1e6,
                 parameters->band.polarisations == 1   ? ""
                 : channel < parameters->band.channels ? " p1"
                                                       : " p2");
    columns_cell(table, INK_PLAIN, "%.2f", sinr_db);
    columns_cell(table, INK_PLAIN, "%s", modcod_name(model, sinr_db));
    rate_cell(table, INK_PLAIN, modcod_rate_bps(parameters, modcod), unit);
    if (rivals.count > 0) {
        columns_cell(table, INK_PLAIN, "%s, %.0f%%",
                     model->scenario.beams[rivals.strongest[0].carrier.beam].name,
                     100 * rivals.strongest[0].nsr / rivals.interference);
    }
}

/* The place of the selected channel among the beam's carriers, or of the next above it. */
static int carrier_row(const Scene *scene)
{
    int row = 0;
    FOR_EACH_CARRIER (channel, scene->scenario, scene->selected) {
        row += channel < scene->channel;
    }
    return row;
}

static void draw_carriers(Ui *ui, Box box)
{
    const Scene *scene = &ui->scene;
    const Parameters *parameters = &scene->scenario->parameters;
    const RateUnit unit = rate_unit(parameters->carrier.symbol_rate_hz);
    const int count = scene->figures[scene->selected].carriers;
    Columns table = {
        .box = box,
        .items = {
            [CARRIER_CHANNEL] = {"ch", (int)log10(channel_count(parameters)) + 3, true, 0},
            [CARRIER_MHZ] = {"MHz", 7 + 3 * parameters->band.polarisations, false, 4},
            [CARRIER_SINR] = {"SINR", 6, false, 1},
            [CARRIER_MODCOD] = {"modcod", widest_modcod(scene->model), true, 2},
            [CARRIER_RATE] = {unit.name, 6, false, 3},
            [CARRIER_RIVAL] = {"interferer", 10, true, 5},
        }};
    columns_begin(&table, -1, false);
    const int top = ui->listing.carrier_top =
        scroll_to(ui->listing.carrier_top, carrier_row(scene), count, box.height - 1);
    int row = 0;
    FOR_EACH_CARRIER (channel, scene->scenario, scene->selected) {
        if (row >= top && row < top + box.height - 1) {
            draw_carrier(ui, &table, channel, unit);
        }
        row++;
    }
    if (count == 0) {
        draw_notice(box, "This beam has no carriers.");
    }
}

static void draw(Ui *ui, Box body, Title *title)
{
    const View *view = &ui->session->view;
    if (view->listing == LISTING_CARRIERS) {
        snprintf(title->subject, sizeof title->subject, "carriers of beam %s", view->selected);
        draw_carriers(ui, body);
        return;
    }
    if (view->listing == LISTING_BEAMS) {
        const int width = body.width >= WIDE ? body.width - CARRIERS_WIDTH - 3 : body.width;
        snprintf(title->subject, sizeof title->subject,
                 ui->scene.traffic ? "beams by %s, %s" : "beams by %s",
                 view_choice(MEASURE_CHOICES, (int)ui->scene.sort).text,
                 beam_rate_unit(&ui->scene).name);
        draw_beams(ui, box_part(body, 0, 0, width, body.height));
        if (width < body.width) {
            draw_fill(box_part(body, width + 1, 0, 1, body.height), INK_FAINT,
                      theme_glyph(GLYPH_UPRIGHT));
            draw_carriers(ui, box_part(body, width + 3, 0, CARRIERS_WIDTH, body.height));
        }
    } else {
        matrix_draw(ui, body, title);
    }
    beam_list_title(ui, title);
}

static void select_carrier(Ui *ui, int row)
{
    const Scene *scene = &ui->scene;
    FOR_EACH_CARRIER (channel, scene->scenario, scene->selected) {
        if (row-- == 0) {
            run_quietly(ui, "select %s %d", quoted_name(ui, scene->selected).text, channel);
            return;
        }
    }
}

static void click(Ui *ui, Box body, int x, int y)
{
    const Listing listing = ui->session->view.listing;
    const int beam = beam_list_at(ui, y - 1);
    if (y > 0 && (listing == LISTING_CARRIERS || (listing == LISTING_BEAMS && body.width >= WIDE &&
                                                  x >= body.width - CARRIERS_WIDTH))) {
        select_carrier(ui, ui->listing.carrier_top + y - 1);
    } else if (beam >= 0 && listing == LISTING_BEAMS) {
        run_quietly(ui, "select %s", quoted_name(ui, beam).text);
    } else if (beam >= 0) {
        run_quietly(ui, "select %s %d", quoted_name(ui, beam).text, matrix_channel_at(ui, x));
    }
}

const PaneType sinr_pane = {"SINR", NEEDS_BEAMS_AND_MODEL, draw, click};

void sinr_move(Ui *ui, Press press)
{
    const Scene *scene = &ui->scene;
    const int page = layout_body(&ui->layout, PANE_SINR).height - 1;
    if (ui->session->view.listing == LISTING_CARRIERS) {
        const bool between = !model_holds(scene->model, scene->selected, scene->channel);
        select_carrier(ui, press_move(press, carrier_row(scene) - (between && press.which % 2),
                                      scene->figures[scene->selected].carriers, page));
    } else {
        beam_list_move(ui, press);
    }
}

void sinr_listing(Ui *ui, Press press)
{
    const int listing = press_cycle(press, (int)ui->session->view.listing, LISTING_COUNT);
    run_quietly(ui, "view table=%s", view_choice(LISTING_CHOICES, listing).text);
}
