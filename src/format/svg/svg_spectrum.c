#include "beamplan/format/svg/svg_spectrum.h"

#include "beamplan/base/memory.h"
#include "beamplan/format/layers/band.h"
#include "beamplan/format/svg/svg.h"
#include "beamplan/model/figures.h"

#include <stdio.h>

/* In pixels. The rows shrink until they take TALLEST, and beyond LEAST_ROW the page grows. */
enum { TOP = 104, LEFT = 104, GAP = 16, FULL_ROW = 14, LEAST_ROW = 2, TALLEST = 1800 };
enum { FIGURE_WIDTH = 48, BAR_WIDTH = 64, NAMED_ROW = 10, TICK_SPACING = 90, KEY_WIDTH = 22 };

/* Each mark has a shape of its own as well as a colour. */
static const struct {
    const char *attributes;
    double height; /* as a share of the row */
} looks[USE_COUNT] = {
    [USE_SOME] = {"fill=\"#0072b2\" fill-opacity=\"0.3\"", 0.8},
    [USE_MOST] = {"fill=\"#0072b2\" fill-opacity=\"0.65\"", 0.8},
    [USE_HELD] = {"fill=\"#0072b2\"", 0.8},
    [USE_BANNED] = {"fill=\"#d7191c\"", 0.25},
    [USE_PINNED] = {"fill=\"#000\"", 1},
    [USE_LOST] = {"fill=\"#fff\" stroke=\"#d55e00\"", 0.7},
    [USE_GAINED] = {"fill=\"#a0da39\" stroke=\"" SVG_INK "\"", 0.7},
};

typedef struct {
    const Scenario *scenario;
    const Model *model;
    const Scenario *baseline;
    const bool *chosen;
    Text *out;
    PixelBox frame; /* round both polarisations */
    double row_height;
    int rows;
    bool has_watts;
    bool has_trims;
    bool has_demand;
    Text paths[USE_COUNT];
} Spectrum;

static PixelBox side_box(const Spectrum *spectrum, int side)
{
    const PixelBox frame = spectrum->frame;
    const double pitch =
        (frame.right - frame.left + GAP) / spectrum->scenario->parameters.band.polarisations;
    return (PixelBox){frame.left + side * pitch, frame.top, frame.left + (side + 1) * pitch - GAP,
                      frame.bottom};
}

static void add_run(Text *path, BandUse use, PixelBox row)
{
    const double height = (row.bottom - row.top) * looks[use].height;
    text_format(path, "M%.1f,%.1fH%.1fv%.1fH%.1fz", row.left, (row.top + row.bottom - height) / 2,
                row.right, height, row.left);
}

/* Channels narrower than a pixel are drawn together, and so are neighbours of one use. */
static void trace_strip(Spectrum *spectrum, const Strip *strip, int side, double top)
{
    const int frequencies = spectrum->scenario->parameters.band.channels;
    const PixelBox box = side_box(spectrum, side);
    const int bins = int_min(frequencies, (int)(box.right - box.left));
    const double width = (box.right - box.left) / bins;
    BandUse run = USE_FREE;
    for (int bin = 0, start = 0; bin <= bins; bin++) {
        const BandUse use = bin == bins
                                ? USE_FREE
                                : strip_use(strip, side * frequencies + bin * frequencies / bins,
                                            side * frequencies + (bin + 1) * frequencies / bins);
        if (use != run) {
            if (run != USE_FREE) {
                add_run(&spectrum->paths[run], run,
                        (PixelBox){box.left + start * width, top, box.left + bin * width,
                                   top + spectrum->row_height});
            }
            run = use;
            start = bin;
        }
    }
}

/* At the right of a column of figures, which then moves on. */
static void draw_figure(Text *out, Pixel *at, const char *format, ...) PRINTF_LIKE(3);

static void draw_figure(Text *out, Pixel *at, const char *format, ...)
{
    char text[32];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    at->x += FIGURE_WIDTH;
    svg_text(out, *at, "", text);
}

static void draw_share(const Spectrum *spectrum, double top, double share)
{
    const double left = SVG_WIDTH - SVG_MARGIN - BAR_WIDTH;
    PixelBox bar = {left, top + 0.15 * spectrum->row_height, left + BAR_WIDTH,
                    top + 0.85 * spectrum->row_height};
    svg_box(spectrum->out, bar, "fill=\"#f3d9c4\"");
    bar.right = left + share * BAR_WIDTH;
    svg_box(spectrum->out, bar, "fill=\"#1fa187\"");
}

static void draw_name(const Spectrum *spectrum, const char *name, double y)
{
    char attributes[96] = "";
    const double room = LEFT - 12;
    if (NAMED_ROW * svg_text_width(name) > room) {
        snprintf(attributes, sizeof attributes, "font-size=\"%.1f\"", room / svg_text_width(name));
    }
    svg_text(spectrum->out, (Pixel){LEFT - 8, y}, attributes, name);
}

/* Where rows are too thin for text, only every so many is `named`, and none has figures. */
static void draw_row(Spectrum *spectrum, int beam, double top, bool named)
{
    const Scenario *scenario = spectrum->scenario;
    const Beam *own = &scenario->beams[beam];
    const Strip strip = band_strip(scenario, spectrum->baseline, beam);
    const BeamFigures figures =
        spectrum->model ? figures_of_beam(spectrum->model, beam) : (BeamFigures){0};
    const double share = figures.asked_bps > 0 ? figures.delivered_bps / figures.asked_bps : NAN;
    Pixel at = {spectrum->frame.right, top + spectrum->row_height / 2 + 3.5};
    for (int side = 0; side < scenario->parameters.band.polarisations; side++) {
        trace_strip(spectrum, &strip, side, top);
    }
    if (named) {
        draw_name(spectrum, own->name, at.y);
    }
    if (!isnan(share)) {
        draw_share(spectrum, top, share);
    }
    if (spectrum->row_height < NAMED_ROW) {
        return;
    }
    if (spectrum->has_trims) {
        draw_figure(spectrum->out, &at, "%+.1f", beam_value(own, BEAM_TRIM));
    }
    if (spectrum->has_watts) {
        draw_figure(spectrum->out, &at, figures.power_w < 999.5 ? "%.3g" : "%.0f", figures.power_w);
    }
    if (beam_is_off(own)) {
        draw_figure(spectrum->out, &at, "off");
    } else if (!isnan(share)) {
        draw_figure(spectrum->out, &at, "%.0f %%", share < 1 ? fmin(floor(100 * share), 99) : 100);
    }
}

static void draw_rows(Spectrum *spectrum)
{
    const int named_every = (int)ceil(NAMED_ROW / spectrum->row_height);
    Pixel heading = {spectrum->frame.right, TOP - 8};
    text_format(spectrum->out, "<g font-size=\"%d\" text-anchor=\"end\">\n", NAMED_ROW);
    svg_text(spectrum->out, (Pixel){LEFT - 8, heading.y}, "", "beam");
    if (spectrum->has_trims) {
        draw_figure(spectrum->out, &heading, "trim, dB");
    }
    if (spectrum->has_watts) {
        draw_figure(spectrum->out, &heading, "W");
    }
    if (spectrum->has_demand) {
        svg_text(spectrum->out, (Pixel){SVG_WIDTH - SVG_MARGIN, heading.y}, "", "delivered");
    }
    for (int beam = 0, row = 0; beam < spectrum->scenario->beam_count; beam++) {
        if (!spectrum->chosen || spectrum->chosen[beam]) {
            draw_row(spectrum, beam, TOP + row * spectrum->row_height, row % named_every == 0);
            row++;
        }
    }
    text_add(spectrum->out, "</g>\n");
}

/* The frequencies stand both above and below, since the page may be long. */
static void draw_side(const Spectrum *spectrum, int side)
{
    const Parameters *parameters = &spectrum->scenario->parameters;
    const PixelBox box = side_box(spectrum, side);
    const double span_mhz = parameters->band.channels * parameters->band.spacing_hz / 1e6;
    const double low_mhz = (channel_frequency_hz(parameters, parameters->link.direction, 0) -
                            parameters->band.spacing_hz / 2) /
                           1e6;
    PlotScale scale = {.min = low_mhz,
                       .max = low_mhz + span_mhz,
                       .step =
                           plot_round_step(span_mhz * TICK_SPACING / (box.right - box.left) / 1.5)};
    scale.first_tick = ceil(low_mhz / scale.step) * scale.step;
    double mhz;
    NumberText label;
    svg_box(spectrum->out, box, "fill=\"#f6f7f9\" stroke=\"#98a1ac\"");
    for (int i = 0; plot_tick(&scale, i, &mhz, &label); i++) {
        const double x = box.left + (mhz - low_mhz) / span_mhz * (box.right - box.left);
        text_format(spectrum->out, "<path d=\"M%.1f,%.1fV%.1f\" stroke=\"#d5dae0\"/>", x,
                    box.top - 4, box.bottom);
        if (x > box.left + GAP && x < box.right - GAP) {
            svg_x_tick(spectrum->out, box, x, label.text);
            svg_text(spectrum->out, (Pixel){x, box.top - 8}, "text-anchor=\"middle\"", label.text);
        }
    }
    snprintf(label.text, sizeof label.text, "%slink MHz%s",
             parameters->link.direction == LINK_DOWN ? "down" : "up",
             parameters->band.polarisations == 1 ? ""
             : side                              ? ", polarisation 2"
                                                 : ", polarisation 1");
    svg_text(spectrum->out, (Pixel){(box.left + box.right) / 2, box.top - 25},
             "text-anchor=\"middle\" font-weight=\"bold\"", label.text);
}

/* Each use is one path, which ends with its key in the legend. */
static void draw_uses(Spectrum *spectrum)
{
    Pixel at = {LEFT, spectrum->frame.bottom + 44};
    for (BandUse use = USE_SOME; use < USE_COUNT; use++) {
        Text *path = &spectrum->paths[use];
        if (path->length > 0) {
            add_run(path, use, (PixelBox){at.x, at.y - 11, at.x + KEY_WIDTH, at.y + 3});
            text_format(spectrum->out, "<path %s d=\"%s\"/>\n", looks[use].attributes,
                        text_string(path));
            svg_text(spectrum->out, (Pixel){at.x + KEY_WIDTH + 6, at.y}, "", band_use_name(use));
            at.x += KEY_WIDTH + 24 + SVG_FONT * svg_text_width(band_use_name(use));
        }
        spectrum->out->failed |= path->failed;
        text_free(path);
    }
}

static void lay_out(Spectrum *spectrum)
{
    const Scenario *scenario = spectrum->scenario;
    const Model *model = spectrum->model;
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        spectrum->rows += !spectrum->chosen || spectrum->chosen[beam];
        spectrum->has_trims |= beam_has(&scenario->beams[beam], BEAM_TRIM);
        spectrum->has_demand |=
            model && (model->asked[beam].asked_bps > 0 || beam_is_off(&scenario->beams[beam]));
    }
    spectrum->row_height =
        fmax(fmin(FULL_ROW, (double)TALLEST / int_max(spectrum->rows, 1)), LEAST_ROW);
    const bool has_figures = spectrum->row_height >= NAMED_ROW;
    spectrum->has_trims &= has_figures;
    spectrum->has_watts = has_figures && model && scenario->parameters.link.direction != LINK_UP;
    const int figures =
        spectrum->has_trims + spectrum->has_watts + (has_figures && spectrum->has_demand);
    spectrum->frame = (PixelBox){LEFT, TOP,
                                 SVG_WIDTH - SVG_MARGIN - figures * FIGURE_WIDTH -
                                     spectrum->has_demand * (BAR_WIDTH + 8),
                                 TOP + int_max(spectrum->rows, 1) * spectrum->row_height};
}

bool svg_spectrum(const Scenario *scenario, const Model *model, const SvgSpectrumStyle *style,
                  Text *out, Error *error)
{
    Spectrum spectrum = {.scenario = scenario,
                         .model = model,
                         .baseline =
                             style->previous ? band_baseline(scenario, style->previous) : NULL,
                         .chosen = style->chosen,
                         .out = out};
    lay_out(&spectrum);
    svg_begin(out, spectrum.frame.bottom + 68, spectrum.frame, style->title, style->id);
    svg_subtitle(out, spectrum.frame, style->subtitle);
    for (int side = 0; side < scenario->parameters.band.polarisations; side++) {
        draw_side(&spectrum, side);
    }
    draw_rows(&spectrum);
    draw_uses(&spectrum);
    svg_end(out);
    return !out->failed || FAIL_MEMORY(error);
}
