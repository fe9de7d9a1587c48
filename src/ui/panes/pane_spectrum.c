/* Beams against frequency: a row for each beam, with a strip of the band for each polarisation. */
#include "beam_list.h"
#include "beamplan/format/layers/band.h"
#include "beamplan/ui/map/symbols.h"
#include "beamplan/ui/run.h"
#include "columns.h"
#include "legend.h"

enum { HEADING_ROWS = 2, SIDE_GAP = 2, FIGURE_WIDTH = 6, BAR_WIDTH = 8, FEWEST_CHANNELS = 4 };

/* The bar of what is delivered waits for a pane this wide, and the other figures for half of it. */
enum { ROOMY = 76 };

/* Where the parts of a row are. */
typedef struct {
    int left;  /* of the first strip */
    int width; /* of each */
    int first; /* of the frequencies in sight */
    int span;
    int figures_left;
    bool has_trim;
    bool has_watts;
    bool has_bar;
    bool has_share;
} Ruler;

static Ruler ruler_of(const Ui *ui)
{
    const Scene *scene = &ui->scene;
    const Parameters *parameters = &scene->scenario->parameters;
    const Box body = layout_body(&ui->layout, PANE_SPECTRUM);
    const int frequencies = parameters->band.channels;
    const int sides = parameters->band.polarisations;
    const int span = ui->session->view.band_span;
    const bool has_figures = body.width >= ROOMY / 2;
    Ruler ruler = {.left = columns_name_width(scene->scenario, body) + 3,
                   .span = span > 0 ? int_min(span, frequencies) : frequencies,
                   .has_watts = has_figures && parameters->link.direction != LINK_UP,
                   .has_share =
                       has_figures && (scene->totals.asked_bps > 0 || scene->totals.off_beams > 0)};
    ruler.has_trim = ruler.has_watts && scene->trimmed;
    ruler.has_bar = ruler.has_share && body.width >= ROOMY;
    const int figures = (ruler.has_trim + ruler.has_watts + ruler.has_share) * FIGURE_WIDTH +
                        ruler.has_bar * (BAR_WIDTH + 2);
    const int room = int_max((body.width - ruler.left - figures + SIDE_GAP) / sides - SIDE_GAP, 1);
    ruler.width = ruler.span <= room ? room / ruler.span * ruler.span : room;
    ruler.figures_left = ruler.left + sides * (ruler.width + SIDE_GAP) - SIDE_GAP;
    ruler.first = scroll_to(ui->listing.first_frequency, scene->channel % frequencies, frequencies,
                            ruler.span);
    return ruler;
}

/* The first frequency of a column of a strip, and the one after its last. */
static int first_in(const Ruler *ruler, int column)
{
    return ruler->first + column * ruler->span / ruler->width;
}

static int end_of(const Ruler *ruler, int column)
{
    return int_max(first_in(ruler, column + 1), first_in(ruler, column) + 1);
}

static Box side_box(const Ruler *ruler, Box box, int side)
{
    return box_part(box, ruler->left + side * (ruler->width + SIDE_GAP), 0, ruler->width,
                    box.height);
}

static uint32_t use_code(BandUse use)
{
    static const char marks[USE_COUNT] = {
        [USE_BANNED] = 'x', [USE_PINNED] = SIGN_PINNED, [USE_LOST] = '-', [USE_GAINED] = '+'};
    static const Glyph glyphs[USE_COUNT] = {[USE_FREE] = GLYPH_DOT,
                                            [USE_SOME] = GLYPH_SOME_HELD,
                                            [USE_MOST] = GLYPH_MOST_HELD,
                                            [USE_HELD] = GLYPH_HELD};
    return marks[use] ? (uint32_t)marks[use] : theme_glyph(glyphs[use]);
}

static Role use_role(BandUse use)
{
    static const Role roles[USE_COUNT] = {
        [USE_FREE] = INK_FAINT,   [USE_SOME] = INK_SERIES,  [USE_MOST] = INK_SERIES,
        [USE_HELD] = INK_SERIES,  [USE_BANNED] = INK_ERROR, [USE_PINNED] = INK_STRONG,
        [USE_LOST] = INK_WARNING, [USE_GAINED] = INK_STRONG};
    return roles[use];
}

/* Returns a bit for each BandUse that it drew. A block would hide the cursor's colours, so a held
 * channel has a letter there. */
static unsigned draw_strips(const Ui *ui, const Ruler *ruler, Box row, const Strip *strip,
                            bool selected)
{
    const Parameters *parameters = &ui->scene.scenario->parameters;
    const int cursor = selected ? ui->scene.channel : -1;
    unsigned seen = 0;
    for (int side = 0; side < parameters->band.polarisations; side++) {
        const int base = side * parameters->band.channels;
        for (int x = 0; x < ruler->width; x++) {
            const int first = base + first_in(ruler, x);
            const int end = base + end_of(ruler, x);
            const BandUse use = strip_use(strip, first, end);
            const bool current = cursor >= first && cursor < end;
            draw_char(side_box(ruler, row, side), x, 0, current ? FILL_SELECTED : use_role(use),
                      current && use == USE_HELD ? 'H' : use_code(use));
            seen |= 1U << use;
        }
    }
    return seen;
}

static void draw_figures(const Scene *scene, const Ruler *ruler, Box row, int beam)
{
    const double percent = scene_measure(scene, beam, MEASURE_SHARE);
    const double power_w = scene->figures[beam].power_w;
    int x = ruler->figures_left;
    if (ruler->has_trim) {
        x += FIGURE_WIDTH;
        draw_right(row, x, 0, INK_PLAIN, "%+.1f", scene_measure(scene, beam, MEASURE_TRIM));
    }
    if (ruler->has_watts) {
        x += FIGURE_WIDTH;
        draw_right(row, x, 0, INK_PLAIN, "%.*f", power_w < 0.995 ? 2 : power_w < 99.95, power_w);
    }
    const Role role = percent < 100 ? INK_WARNING : INK_PLAIN;
    if (ruler->has_bar && !isnan(percent)) {
        draw_fill(box_part(row, x + 2, 0, BAR_WIDTH, 1), INK_FAINT, theme_glyph(GLYPH_DOT));
        draw_fill(box_part(row, x + 2, 0, (int)(percent / 100 * BAR_WIDTH), 1),
                  percent < 100 ? INK_WARNING : INK_FAINT, theme_glyph(GLYPH_BAR));
    }
    x += FIGURE_WIDTH + ruler->has_bar * (BAR_WIDTH + 2);
    if (ruler->has_share && beam_is_off(&scene->scenario->beams[beam])) {
        draw_right(row, x, 0, INK_WARNING, "off");
    } else if (ruler->has_share && !isnan(percent)) {
        draw_right(row, x, 0, role, "%.0f %%", floor(percent));
    }
}

static void draw_name(const Ui *ui, const Ruler *ruler, Box row, int beam)
{
    const Scene *scene = &ui->scene;
    const bool fault = scene->figures[beam].violations > 0;
    const Role cursor = ui->focus == PANE_SPECTRUM ? FILL_FOCUS : FILL_CURSOR;
    const Role role = beam == scene->selected ? cursor : fault ? INK_ERROR : INK_PLAIN;
    draw_fill(box_part(row, 0, 0, ruler->left - 1, 1), role, ' ');
    const int x = draw_cut(row, 0, 0, ruler->left - 3, role, scene->scenario->beams[beam].name);
    draw_format(row, x, 0, role, "%s%s", fault ? "!" : "",
                ui->session->recoloured && ui->session->recoloured[beam] ? "*" : "");
}

/* Each frequency is that of the channel which starts under its first digit. */
static void draw_headings(const Scene *scene, const Ruler *ruler, Box body)
{
    const Parameters *parameters = &scene->scenario->parameters;
    for (int side = 0; side < parameters->band.polarisations; side++) {
        const Box box = side_box(ruler, body, side);
        draw_format(box, 0, 0, INK_ACCENT,
                    parameters->band.polarisations == 1 ? "MHz" : "MHz, pol. %d", side + 1);
        for (int x = 0, free_from = 0; x < ruler->width; x++) {
            const NumberText label =
                band_range_text(parameters, first_in(ruler, x), first_in(ruler, x));
            const bool starts = x == 0 || first_in(ruler, x) != first_in(ruler, x - 1);
            if (starts && x >= free_from && x + draw_width(label.text) <= ruler->width) {
                free_from = draw_text(box, x, 1, INK_FAINT, label.text) + 3;
            }
        }
    }
    int x = ruler->figures_left;
    draw_text(body, 0, 1, INK_ACCENT, "beam");
    if (ruler->has_trim) {
        draw_right(body, x += FIGURE_WIDTH, 1, INK_ACCENT, "trim");
    }
    if (ruler->has_watts) {
        draw_right(body, x += FIGURE_WIDTH, 1, INK_ACCENT, "W");
    }
    if (ruler->has_share) {
        draw_text(body, x + 1 + ruler->has_bar, 1, INK_ACCENT,
                  ruler->has_bar ? "delivered" : "share");
    }
}

static void draw_legend(Box row, const Ruler *ruler, unsigned seen)
{
    LegendPen pen = {.box = row};
    for (BandUse use = USE_COUNT - 1; use > USE_FREE; use--) {
        if (seen >> use & 1) {
            legend_put_code(&pen, use_role(use), use_code(use), band_use_name(use));
        }
    }
    if (ruler->span > ruler->width) {
        char count[32];
        snprintf(count, sizeof count, "%.*f", ruler->span < 10 * ruler->width,
                 (double)ruler->span / ruler->width);
        legend_offer(&pen, INK_STRONG, count, "channels a column");
    }
}

static void draw(Ui *ui, Box body, Title *title)
{
    const Scene *scene = &ui->scene;
    const Scenario *scenario = scene->scenario;
    const Scenario *baseline = band_baseline(scenario, &ui->session->previous);
    const Ruler ruler = ruler_of(ui);
    const int lines = int_max(body.height - HEADING_ROWS - 1, 1);
    unsigned seen = 0;
    ui->listing.first_frequency = ruler.first;
    beam_list_scroll(ui, PANE_SPECTRUM, lines);
    draw_headings(scene, &ruler, body);
    for (int line = 0, beam; (beam = beam_list_at(ui, line)) >= 0; line++) {
        const Box row = box_part(body, 0, HEADING_ROWS + line, body.width, 1);
        const Strip strip = band_strip(scenario, baseline, beam);
        draw_name(ui, &ruler, row, beam);
        seen |= draw_strips(ui, &ruler, row, &strip, beam == scene->selected);
        draw_figures(scene, &ruler, row, beam);
    }
    draw_legend(box_part(body, 0, HEADING_ROWS + lines, body.width, 1), &ruler, seen);
    snprintf(
        title->subject, sizeof title->subject, "%s MHz",
        band_range_text(&scenario->parameters, ruler.first, ruler.first + ruler.span - 1).text);
    snprintf(title->aside, sizeof title->aside, "channel %d, %s", scene->channel,
             band_channel_text(&scenario->parameters, scene->channel).text);
    beam_list_title(ui, title);
}

static void select_channel(Ui *ui, int beam, int channel)
{
    run_quietly(ui, "select %s %d", quoted_name(ui, beam).text, channel);
}

static void click(Ui *ui, Box body, int x, int y)
{
    const Ruler ruler = ruler_of(ui);
    const int beam = beam_list_at(ui, y - HEADING_ROWS);
    const int side = (x - ruler.left) / (ruler.width + SIDE_GAP);
    const int column = int_min((x - ruler.left) % (ruler.width + SIDE_GAP), ruler.width - 1);
    (void)body;
    if (beam >= 0 && x >= ruler.left && x < ruler.figures_left) {
        select_channel(ui, beam,
                       side * ui->scene.scenario->parameters.band.channels +
                           first_in(&ruler, column));
    } else if (beam >= 0) {
        run_quietly(ui, "select %s", quoted_name(ui, beam).text);
    }
}

const PaneType spectrum_pane = {"Spectrum", NEEDS_BEAMS_AND_MODEL, draw, click};

static void step_cursor(Ui *ui, int channels)
{
    const int last = channel_count(&ui->scene.scenario->parameters) - 1;
    select_channel(ui, ui->scene.selected, int_max(int_min(ui->scene.channel + channels, last), 0));
}

void spectrum_step(Ui *ui, Press press)
{
    const Ruler ruler = ruler_of(ui);
    step_cursor(ui, press_steps(press) * ((ruler.span + ruler.width - 1) / ruler.width));
}

void spectrum_pan(Ui *ui, Press press)
{
    step_cursor(ui, press_steps(press) * int_max(ruler_of(ui).span / 2, 1));
}

/* The channel is fixed first, or the view would jump to each beam's weakest. */
void spectrum_zoom(Ui *ui, Press press)
{
    const int frequencies = ui->scene.scenario->parameters.band.channels;
    const int now = ruler_of(ui).span;
    const int span = press.which ? int_max((now + 1) / 2, FEWEST_CHANNELS) : 2 * now;
    ui->listing.first_frequency = ui->scene.channel % frequencies - span / 2;
    step_cursor(ui, 0);
    run_quietly(ui, "view channels=%d", span < frequencies ? span : 0);
}

void spectrum_fit(Ui *ui, Press press)
{
    (void)press;
    run_quietly(ui, "view channels=0");
}
