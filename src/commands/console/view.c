#include "beamplan/commands/groups.h"
#include "beamplan/shell/call.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#define ORDER_CHOICES "rising|falling"

static const Option view_options[] = {
    {"layer", OPTION_CHOICE, .choices = LAYER_CHOICES,
     .help = "What colours the map. At first auto: delivered where demand is in Mbit/s; otherwise "
             "groups, or load on a large network whose plan is not regular."},
    {"projection", OPTION_CHOICE, .choices = PROJECTION_CHOICES,
     .help = "The map as the satellite sees it, which it is at first, or on the ground."},
    {"zoom",
     OPTION_NUMBER,
     {UNIT_NONE, 0, MAX_MAP_ZOOM},
     .help = "Columns from one beam to the next on the map. At first 0, which fits the network."},
    {"lat", OPTION_LATITUDE, .help = "With lon, the centre of a zoomed map."},
    {"lon", OPTION_LONGITUDE, .help = "With lat, the centre of a zoomed map."},
    {"table", OPTION_CHOICE, .choices = LISTING_CHOICES,
     .help = "What the SINR pane lists. At first, beams."},
    {"sort", OPTION_CHOICE, .choices = SORT_CHOICES,
     .help = "What orders the beams. At first auto: by sinr, or the most short first where demand "
             "is in Mbit/s."},
    {"order", OPTION_CHOICE, .choices = ORDER_CHOICES, .help = "At first, rising."},
    {"filter", OPTION_TEXT,
     .help =
         "Lists only the beams with this in their name, or those of a selection such as margin<1 "
         "or in:India, and leaves the others pale on the map. With no value, lists all."},
    {"channels",
     OPTION_INTEGER,
     {UNIT_NONE, 0, MAX_BAND_CHANNELS},
     .help = "How many of each polarisation the spectrum view shows, round the selected one. At "
             "first 0, for all."},
    {"plot", OPTION_CHOICE, .choices = CHART_CHOICES,
     .help = "What the pattern pane draws; result is the latest plot that a command returned."},
    {0},
};

static void report_setting(const Call *call, const char *key, const char *value, Text *line)
{
    result_text(call->result, key, value);
    text_format(line, " %s=", key);
    text_add_word(line, value);
}

/* As the command that would bring this view back. */
static void report_view(const Call *call, const View *view)
{
    Text line = {0};
    const ChoiceName pane = view_choice(PANE_CHOICES, (int)view->shown);
    result_text(call->result, "pane", pane.text);
    report_setting(call, "layer", view_choice(LAYER_CHOICES, (int)view->layer).text, &line);
    report_setting(call, "projection", view_choice(PROJECTION_CHOICES, (int)view->projection).text,
                   &line);
    result_real(call->result, "zoom", view->zoom);
    text_format(&line, " zoom=%.4g", view->zoom);
    if (!isnan(view->centre.lat_deg)) {
        result_real(call->result, "lat", view->centre.lat_deg);
        result_real(call->result, "lon", view->centre.lon_deg);
        text_format(&line, " lat=%.3f lon=%.3f", view->centre.lat_deg, view->centre.lon_deg);
    }
    report_setting(call, "table", view_choice(LISTING_CHOICES, (int)view->listing).text, &line);
    report_setting(call, "sort", view_choice(SORT_CHOICES, (int)view->sort).text, &line);
    report_setting(call, "order", view_choice(ORDER_CHOICES, view->descending).text, &line);
    report_setting(call, "filter", view->filter, &line);
    result_integer(call->result, "channels", view->band_span);
    text_format(&line, " channels=%d", view->band_span);
    report_setting(call, "plot", view_choice(CHART_CHOICES, (int)view->chart).text, &line);
    bool changed = call->count > 0;
    for (const Option *option = view_options; option->name; option++) {
        changed |= call_has(call, option->name);
    }
    if (!changed) {
        result_say(call->result, "view %s%s", pane.text, text_string(&line));
    }
    text_free(&line);
}

static bool set_filter(const Call *call, View *view, const char *text)
{
    const bool tests = strpbrk(text, "<=>") != NULL;
    const Model *model = tests ? call_model(call) : NULL;
    Selection selection = {0};
    if (strlen(text) >= sizeof view->filter) {
        return FAIL(call->error, "a filter may have at most %d bytes", FILTER_SIZE - 1);
    }
    const bool ok =
        (model || !tests) && (filter_apply(text, call->scenario, model, &selection, call->error) ||
                              FAIL_WITHIN(call->error, "filter: "));
    snprintf(view->filter, sizeof view->filter, "%s", text);
    selection_free(&selection);
    return ok;
}

static bool run_view(Call *call)
{
    View view = call->session->view;
    if (call_has(call, "lat") != call_has(call, "lon")) {
        return FAIL(call->error, "give lat= and lon= together");
    }
    if (call_has(call, "filter") && !set_filter(call, &view, call_text(call, "filter", ""))) {
        return false;
    }
    view.shown = call->count > 0 ? (Pane)call_argument_choice(call, 0) : view.shown;
    view.layer = (MapLayer)call_choice(call, "layer", (int)view.layer);
    view.projection = (MapProjection)call_choice(call, "projection", (int)view.projection);
    view.zoom = call_number(call, "zoom", view.zoom);
    const Place centre = view.zoom > 0 ? view.centre : (Place){NAN, NAN};
    view.centre =
        (Place){call_number(call, "lat", centre.lat_deg), call_number(call, "lon", centre.lon_deg)};
    view.listing = (Listing)call_choice(call, "table", (int)view.listing);
    view.sort = (Measure)call_choice(call, "sort", (int)view.sort);
    view.descending = call_choice(call, "order", view.descending);
    view.band_span = call_integer(call, "channels", view.band_span);
    view.chart = (Chart)call_choice(call, "plot", (int)view.chart);
    call->session->view = view;
    report_view(call, &view);
    return true;
}

/* Several beams become the filter, and the panes follow one of them. */
static bool select_several(const Call *call, View *view, int *beam)
{
    const bool all = strcasecmp(call->arguments[0], "all") == 0;
    Selection selection = {0};
    const bool ok = call_select(call, call->arguments[0], &selection) &&
                    set_filter(call, view, all ? "" : call->arguments[0]);
    if (ok) {
        Text beams = {0};
        selection_describe(&selection, call->scenario, &beams);
        result_say(call->result, "The panes show %s%s.", text_string(&beams),
                   all ? "" : "; 'select all' ends that");
        result_list(call->result, "beams");
        for (int i = 0; i < selection.count; i++) {
            result_list_add(call->result, "beams", call->scenario->beams[selection.beams[i]].name);
        }
        *beam = *beam >= 0 && selection.chosen[*beam] ? *beam : selection.beams[0];
        text_free(&beams);
    }
    selection_free(&selection);
    return ok;
}

static bool run_select(Call *call)
{
    View next = call->session->view;
    View *view = &call->session->view;
    int beam = scenario_find(call->scenario, call->count > 0 ? call->arguments[0] : view->selected);
    int channel = view->channel;
    const bool several = call->count > 0 && beam < 0;
    if (call->count > 1 && strcasecmp(call->arguments[1], "weakest") == 0) {
        channel = WEAKEST_CHANNEL;
    } else if (call->count > 1 && !call_channel(call, 1, &channel)) {
        return false;
    }
    if (several) {
        beam = scenario_find(call->scenario, view->selected);
        if (!select_several(call, &next, &beam)) {
            return false;
        }
        *view = next;
    }
    if (beam < 0) {
        result_say(call->result, "No beam is selected.");
        return true;
    }
    snprintf(view->selected, sizeof view->selected, "%s", call->scenario->beams[beam].name);
    view->channel = channel;
    result_text(call->result, "beam", view->selected);
    if (channel != WEAKEST_CHANNEL) {
        result_integer(call->result, "channel", channel);
    }
    if (!several) {
        result_say(call->result,
                   channel == WEAKEST_CHANNEL ? "Beam %s is selected."
                                              : "Beam %s is selected, on channel %d.",
                   view->selected, channel);
    }
    return true;
}

const Command view_commands[] = {
    {
        .name = "view",
        .run = run_view,
        .arguments = {{"PANE", ARGUMENT_CHOICE, .optional = true, .choices = PANE_CHOICES}},
        .options = view_options,
        .summary = "choose what the workstation shows",
        .details = "PANE fills the screen, and 'view all' brings back the four panes. Settings "
                   "that are not named stay as they are. Alone, it prints them all. A batch run "
                   "keeps the settings and draws nothing.",
        .example =
            "view map layer=margin; view spectrum; view all filter=margin<0.5 plot=histogram",
    },
    {
        .name = "select",
        .run = run_select,
        .arguments = {{"BEAMS", ARGUMENT_BEAMS, .optional = true}, {"CHANNEL", .optional = true}},
        .summary = "choose the beams and the channel that the panes follow",
        .details = "A name is the beam to follow. Any other selection also filters the tables and "
                   "the spectrum, and leaves the other beams pale on the map, until 'select all'; "
                   "it is worked out again after each edit. The channel stays as it is unless it "
                   "is given. At first it is 'weakest': that "
                   "of the selected beam's weakest carrier. Alone, it says what is selected.",
        .example = "select 30; select 14 3; select 14 weakest; select margin<0.4; select all",
    },
    {0},
};
