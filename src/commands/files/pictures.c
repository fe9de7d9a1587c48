/* The map, the spectrum and the latest plot, as SVG. */
#include "beamplan/commands/groups.h"
#include "beamplan/format/svg/svg.h"
#include "beamplan/format/svg/svg_map.h"
#include "beamplan/format/svg/svg_spectrum.h"
#include "beamplan/shell/report.h"
#include "geography.h"

#include <string.h>

#define PICTURE_CHOICES "map|plot|spectrum"
typedef enum { PICTURE_MAP, PICTURE_PLOT, PICTURE_SPECTRUM } Picture;

static const Option svg_options[] = {
    {"projection", OPTION_CHOICE, .choices = PROJECTION_CHOICES,
     .help = "The satellite's own view, or latitude and longitude; by default, as 'view' has it."},
    {"layer", OPTION_CHOICE, .choices = LAYER_CHOICES,
     .help = "What colours the map, as on the screen; groups by default. The ring and the "
             "interferers are those of the beam that 'select' chose."},
    {"channel",
     OPTION_INTEGER,
     {UNIT_NONE, 0, 2 * MAX_BAND_CHANNELS - 1},
     .help = "The channel of layer=channel, which it implies, or of layer=interferers."},
    {"beams", OPTION_TEXT,
     .help = "A selection: the map leaves the other beams pale, and the spectrum leaves them out."},
    {"extent", OPTION_CHOICE, .choices = "beams|disc",
     .help = "Fit the beams (the default), or all that the satellite sees."},
    {"shape", OPTION_CHOICE, .choices = "footprint|cell",
     .help = "Each beam's footprint, or its hexagonal cell (the default without level=)."},
    CONTOUR_OPTIONS("The level of the footprints, under the peak; 3 by default."),
    {"title", OPTION_TEXT, .help = "In place of the scenario's name, or the plot's own title."},
    {0},
};

/* `taken` lists the options that this picture does take. */
static bool refuse_map_options(const Call *call, const char *picture, const char *taken)
{
    for (const Option *option = svg_options; option->name; option++) {
        if (call_has(call, option->name) && !strstr(taken, option->name)) {
            return FAIL(call->error, "%s= is for the map; %s takes only %s", option->name, picture,
                        taken);
        }
    }
    return true;
}

static bool export_plot(const Call *call)
{
    const Plot *plot = &call->session->last_plot;
    if (!refuse_map_options(call, "a plot", "title=")) {
        return false;
    }
    if (plot->series_count == 0) {
        return FAIL(call->error, "there is no plot yet; make one with a command such as 'pattern', "
                                 "'footprint' or 'sweep'");
    }
    Text text = {0};
    svg_plot(plot, call_text(call, "title", plot->title), &text);
    return geography_deliver(call, true, &text, "the plot");
}

static void describe_network(const Scenario *scenario, const Model *model, Text *out)
{
    const double longitude_deg = scenario->parameters.orbit.longitude_deg;
    text_format(out, "Satellite at %g\u00b0%s: %d beam%s, ", fabs(longitude_deg),
                longitude_deg < 0 ? "W" : "E", scenario->beam_count, plural(scenario->beam_count));
    if (model && scenario_is_planned(scenario)) {
        const Figures figures = figures_of_plan(model);
        report_totals(&figures, &scenario->parameters, out);
    } else {
        text_add(out, "not yet planned");
    }
}

static bool export_spectrum(const Call *call, const bool *chosen)
{
    const Model *model;
    if (!refuse_map_options(call, "the spectrum", "beams= and title=") ||
        !call_model_if_planned(call, &model)) {
        return false;
    }
    Text subtitle = {0};
    Text text = {0};
    describe_network(call->scenario, model, &subtitle);
    const SvgSpectrumStyle style = {.title = call_text(call, "title", call->session->origin.name),
                                    .subtitle = text_string(&subtitle),
                                    .chosen = chosen,
                                    .previous = &call->session->previous};
    const bool made = svg_spectrum(call->scenario, model, &style, &text, call->error);
    text.failed |= subtitle.failed;
    text_free(&subtitle);
    return geography_deliver(call, made, &text, "the spectrum");
}

/* The layer, with the beam and the channel that it follows. */
static bool call_layer(const Call *call, SvgMapStyle *style)
{
    const View *view = &call->session->view;
    const int channels = channel_count(&call->scenario->parameters);
    const bool has_channel = call_has(call, "channel");
    style->layer = layer_in_use(
        (MapLayer)call_choice(call, "layer", has_channel ? LAYER_CHANNEL : LAYER_GROUPS),
        call->scenario);
    style->channel = call_integer(call, "channel", view->channel);
    style->beam = scenario_find(call->scenario, view->selected);
    if (has_channel ? !layer_follows_channel(style->layer) : style->layer == LAYER_CHANNEL) {
        return FAIL(call->error, "channel= and layer=channel go together");
    }
    if (layer_follows_beam(style->layer) && style->beam < 0) {
        return FAIL(call->error, "this layer is of one beam; choose it first with 'select BEAM'");
    }
    return !layer_follows_channel(style->layer) || style->channel < channels ||
           FAIL(call->error, "there is no channel %d; they run from 0 to %d", style->channel,
                channels - 1);
}

static bool export_map(const Call *call, const bool *chosen)
{
    Contours contours;
    SvgMapStyle style = {.title = call_text(call, "title", call->session->origin.name),
                         .ground =
                             call_choice(call, "projection", (int)call->session->view.projection) ==
                             PROJECTION_GROUND,
                         .whole_disc = call_choice(call, "extent", 0) == 1,
                         .contour = &contours.items[0],
                         .chosen = chosen,
                         .selection = call_text(call, "beams", "")};
    const Model *model;
    if (!call_layer(call, &style) || !call_shapes(call, true, &contours) ||
        !call_model_if_planned(call, &model)) {
        return false;
    }
    if (contours.count > 1) {
        return FAIL(call->error, "the map takes one level; 'footprint' plots several");
    }
    if (!model && layer_needs_model(style.layer)) {
        model = call_model(call);
        if (!model) {
            return false;
        }
    }
    if (layer_follows_channel(style.layer) && style.channel == WEAKEST_CHANNEL) {
        style.channel = int_max(model_worst_channel(model, style.beam), 0);
    }
    Text subtitle = {0};
    Text text = {0};
    describe_network(call->scenario, model, &subtitle);
    style.subtitle = text_string(&subtitle);
    const bool made =
        svg_map(call->scenario, model, &style, &call->session->job, &text, call->error);
    text.failed |= subtitle.failed;
    text_free(&subtitle);
    return geography_deliver(call, made, &text, "the map");
}

static bool run_export_svg(Call *call)
{
    const Picture picture = call->count > 1 ? (Picture)call_argument_choice(call, 1) : PICTURE_MAP;
    if (picture == PICTURE_PLOT) {
        return export_plot(call);
    }
    Selection selection = {0};
    const bool ok =
        (!call_has(call, "beams") || call_select(call, call_text(call, "beams", ""), &selection)) &&
        (picture == PICTURE_MAP ? export_map : export_spectrum)(call, selection.chosen);
    selection_free(&selection);
    return ok;
}

const Command picture_commands[] = {
    {
        .name = "export svg",
        .kind = COMMAND_QUERY,
        .run = run_export_svg,
        .arguments = {{"FILE", .kind = ARGUMENT_FILE},
                      {"WHAT", ARGUMENT_CHOICE, .optional = true, .choices = PICTURE_CHOICES}},
        .options = svg_options,
        .summary = "draw the map, the spectrum or the latest plot, for a report",
        .details =
            "The map is the default. The spectrum has a row for each beam, with its pins, its bans "
            "and what the last edit changed. The plot is that of the latest command to make one, "
            "such as 'pattern', 'footprint' or 'sweep'.",
        .example = "export svg map.svg projection=ground; export svg band.svg spectrum; pattern; "
                   "export svg pattern.svg plot",
    },
    {0},
};
