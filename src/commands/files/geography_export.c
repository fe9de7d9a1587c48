#include "geography.h"

#include "beamplan/base/memory.h"
#include "beamplan/format/gis/geojson.h"
#include "beamplan/format/gis/gxt.h"

#include <string.h>

bool geography_deliver(const Call *call, bool made, Text *text, const char *what)
{
    const char *name = call->arguments[0];
    if (strcmp(name, "-") != 0) {
        result_text(call->result, "file", name);
        result_say(call->result, "Wrote %s to %s.", what, name);
    }
    const bool ok = made && call_write(call, name, text);
    text_free(text);
    return ok;
}

static bool deliver_beams(const Call *call, bool made, Text *text, const Contours *contours)
{
    const int beams = call->scenario->beam_count;
    Text what = {0};
    text_format(&what, "%d beam%s", beams, plural(beams));
    for (int i = 0; i < contours->count && !isnan(contours->items[i].down_db); i++) {
        text_format(&what, "%s-%g%s", i == 0 ? " at " : ", ", contours->items[i].down_db,
                    i == contours->count - 1 ? " dB" : "");
    }
    result_integer(call->result, "beams", beams);
    const bool ok = geography_deliver(call, made, text, text_string(&what));
    text_free(&what);
    return ok;
}

bool call_shapes(const Call *call, bool cell_is_usual, Contours *contours)
{
    const bool cell = call_choice(call, "shape", cell_is_usual && !call_has(call, "level")) == 1;
    if (!cell) {
        return call_contours(call, (const double[]){3}, 1, contours);
    }
    contours->count = 1;
    contour_of_cell(&contours->items[0], &call->scenario->parameters);
    return !call_has(call, "level") ||
           FAIL(call->error, "a cell has no level; leave out level= or shape=cell");
}

bool call_model_if_planned(const Call *call, const Model **model)
{
    const bool planned = scenario_is_planned(call->scenario);
    *model = planned ? call_model(call) : NULL;
    return !planned || *model;
}

bool geography_export_geojson(Call *call)
{
    Contours contours;
    const Model *model;
    if (!call_shapes(call, false, &contours) || !call_model_if_planned(call, &model)) {
        return false;
    }
    Text text = {0};
    const bool made = geojson_write(call->scenario, model, contours.items, contours.count,
                                    &call->session->job, &text, call->error);
    return deliver_beams(call, made, &text, &contours);
}

static bool is_plain_ascii(const char *name)
{
    while (*name >= ' ' && *name <= '~') {
        name++;
    }
    return *name == '\0';
}

static void check_name(const Call *call, const char *option, const char *name, size_t most)
{
    if (!is_plain_ascii(name) || strlen(name) > most) {
        result_warn(call->result,
                    "'%s' does not fit the ITU's tables, which take %zu ASCII characters; give "
                    "another with %s=",
                    name, most, option);
    }
}

static void check_names(const Call *call, const GxtHeading *heading)
{
    const Beam *first = NULL;
    int count = 0;
    check_name(call, "satellite", heading->satellite, GXT_SATELLITE_LENGTH);
    check_name(call, "adm", heading->administration, GXT_ADMINISTRATION_LENGTH);
    for (int beam = 0; beam < call->scenario->beam_count; beam++) {
        if (!is_plain_ascii(call->scenario->beams[beam].name) && count++ == 0) {
            first = &call->scenario->beams[beam];
        }
    }
    if (first) {
        result_warn(
            call->result,
            "the name of beam %s is not ASCII, which the ITU's tables need (%d such in all)",
            first->name, count);
    }
}

bool geography_export_gxt(Call *call)
{
    static const double usual_db[] = {2, 4, 6, 10, 20};
    Contours contours;
    if (call->scenario->beam_count == 0) {
        return FAIL(call->error, "there are no beams, and a GXT file takes at least one");
    }
    if (!call_contours(call, usual_db, COUNT_OF(usual_db), &contours)) {
        return false;
    }
    const GxtHeading heading = {.satellite =
                                    call_text(call, "satellite", call->session->origin.name),
                                .administration = call_text(call, "adm", "XXX"),
                                .direction = contours.direction,
                                .contours = contours.items,
                                .contour_count = contours.count};
    Text text = {0};
    int bare;
    check_names(call, &heading);
    const bool made =
        gxt_write(call->scenario, &heading, &call->session->job, &text, &bare, call->error);
    if (bare > 0) {
        result_warn(
            call->result,
            "every contour of %d beam%s lies beyond the horizon; add a level nearer the peak", bare,
            plural(bare));
    }
    return deliver_beams(call, made, &text, &contours);
}
