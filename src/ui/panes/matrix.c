#include "matrix.h"

#include "beam_list.h"
#include "beamplan/base/memory.h"
#include "beamplan/model/rules.h"
#include "columns.h"

typedef struct {
    const char *symbol;
    Role role;
    const char *meaning;
} Ruling;

/* By Rule. A carrier that is held has the place of RULE_DEMAND, which forbids no channel. */
static const Ruling rulings[] = {
    [RULE_NONE] = {"+", INK_ACCENT, "admissible"},
    [RULE_BAN] = {"x", INK_ERROR, "banned"},
    [RULE_GUARD] = {"g", INK_FAINT, "guard"},
    [RULE_SPACING] = {"n", INK_FAINT, "neighbour"},
    [RULE_SINR] = {"s", INK_WARNING, "SINR"},
    [RULE_VICTIM] = {"v", INK_WARNING, "victim"},
    [RULE_DEMAND] = {"H", INK_STRONG, "held"},
    [RULE_OFF] = {"o", INK_FAINT, "off"},
    [RULE_BLOCKS] = {"b", INK_FAINT, "blocks"},
    [RULE_BEAM_POWER] = {"w", INK_WARNING, "beam's watts"},
    [RULE_POWER] = {"W", INK_WARNING, "watts"},
    [RULE_TRIM] = {"t", INK_FAINT, "trim"},
};

typedef struct {
    int left;  /* the first channel's column */
    int width; /* of each channel */
    int shown; /* channels */
} Spacing;

static Spacing spacing_of(const Ui *ui)
{
    const Scenario *scenario = ui->scene.scenario;
    const Box body = layout_body(&ui->layout, PANE_SINR);
    const int left = columns_name_width(scenario, body);
    const int width = ui->session->view.listing == LISTING_FIELD
                          ? 6
                          : 2 + (int)log10(channel_count(&scenario->parameters) - 0.5);
    return (Spacing){left, width, int_max((body.width - left) / width, 1)};
}

static Rule rule_at(const Model *model, int beam, int channel)
{
    return model_holds(model, beam, channel) ? RULE_DEMAND : rules_admit(model, beam, channel).rule;
}

static void draw_cell(const Ui *ui, Box row, int end, Carrier carrier, unsigned *seen)
{
    const Model *model = ui->scene.model;
    const bool current = carrier.beam == ui->scene.selected && carrier.channel == ui->scene.channel;
    const Role cursor = ui->focus == PANE_SINR ? FILL_FOCUS : FILL_CURSOR;
    if (ui->session->view.listing == LISTING_BANS) {
        const Rule rule = rule_at(model, carrier.beam, carrier.channel);
        const Ruling *ruling = &rulings[rule];
        *seen |= 1U << rule;
        draw_right(row, end, 0, current ? cursor : ruling->role, "%s", ruling->symbol);
        return;
    }
    const double sinr_db = model_sinr_db(model, carrier.beam, carrier.channel);
    const bool held = model_holds(model, carrier.beam, carrier.channel);
    const bool enough = sinr_db >= model->scenario.parameters.link.protection_db;
    const Role role = held ? (enough ? INK_STRONG : INK_ERROR) : enough ? INK_PLAIN : INK_FAINT;
    draw_right(row, end, 0, current ? cursor : role, "%.*f%c", fabs(sinr_db - 45) < 54.9 ? 1 : 0,
               sinr_db, held ? 'H' : ' ');
}

/* `seen` has a bit for each Rule in sight. */
static void draw_legend(Box row, bool field, unsigned seen)
{
    int x = draw_text(row, 0, 0, rulings[RULE_DEMAND].role, rulings[RULE_DEMAND].symbol);
    x = draw_text(row, x, 0, INK_FAINT,
                  field ? " held; elsewhere, what a carrier would have" : " held");
    for (int rule = 0; rule < COUNT_OF(rulings); rule++) {
        if (rule != RULE_DEMAND && seen >> rule & 1) {
            x = draw_text(row, x + 2, 0, rulings[rule].role, rulings[rule].symbol);
            x = draw_text(row, x + 1, 0, INK_FAINT, rulings[rule].meaning);
        }
    }
}

void matrix_draw(Ui *ui, Box body, Title *title)
{
    const Scene *scene = &ui->scene;
    const Scenario *scenario = scene->scenario;
    const bool field = ui->session->view.listing == LISTING_FIELD;
    const Spacing spacing = spacing_of(ui);
    const int channels = channel_count(&scenario->parameters);
    const int rows = body.height - 1 - (body.width >= 66);
    const int first = ui->listing.first_channel =
        scroll_to(ui->listing.first_channel, scene->channel, channels, spacing.shown);
    unsigned seen = 0;
    beam_list_scroll(ui, PANE_SINR, rows);
    draw_text(body, 0, 0, INK_ACCENT, "beam");
    for (int y = 0; y == 0 || beam_list_at(ui, y - 1) >= 0; y++) {
        const Box row = box_part(body, 0, y, body.width, 1);
        const int beam = beam_list_at(ui, y - 1);
        if (beam >= 0) {
            draw_cut(row, 0, 0, spacing.left, beam == scene->selected ? FILL_CURSOR : INK_PLAIN,
                     scenario->beams[beam].name);
        }
        for (int i = 0; i < int_min(spacing.shown, channels - first); i++) {
            const int end = spacing.left + (i + 1) * spacing.width;
            if (beam >= 0) {
                draw_cell(ui, row, end, (Carrier){beam, first + i}, &seen);
            } else {
                draw_right(row, end - field, 0,
                           first + i == scene->channel ? FILL_CURSOR : INK_ACCENT, "%d", first + i);
            }
        }
    }
    draw_legend(box_part(body, 0, rows + 1, body.width, 1), field, seen);
    const Ruling *ruling = &rulings[rule_at(scene->model, scene->selected, scene->channel)];
    snprintf(title->subject, sizeof title->subject, field ? "field, dB" : "bans");
    snprintf(title->aside, sizeof title->aside, "channel %d: %s", scene->channel, ruling->meaning);
}

int matrix_channel_at(const Ui *ui, int x)
{
    const Spacing spacing = spacing_of(ui);
    const int channel = ui->listing.first_channel + (x - spacing.left) / spacing.width;
    return x < spacing.left ? ui->scene.channel
                            : int_min(channel, channel_count(&ui->scene.scenario->parameters) - 1);
}
