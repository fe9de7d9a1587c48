#include "geography.h"

#include "beamplan/format/gis/gxt_import.h"
#include "beamplan/format/text_file.h"

static void warn_of_doubts(Result *result, const Gxt *gxt, const GxtChoices *choices,
                           const GxtCounts *counts)
{
    const char *other = choices->cross_polar ? "co" : "cross";
    if (counts->shaped > 0) {
        result_warn(result,
                    "the contour of beam %s is far from a circle round its boresight, so the beam "
                    "is only a rough likeness (%d such in all)",
                    gxt->diagrams[counts->first_shaped].beam, counts->shaped);
    }
    if (counts->unsized > 0) {
        result_warn(result,
                    "took no width for %d beam%s, with no contour a known way under the peak",
                    counts->unsized, plural(counts->unsized));
    }
    if (counts->other_polar > 0) {
        result_warn(result, "made no beam of %d diagram%s marked %s-polar, which polar=%s reads",
                    counts->other_polar, plural(counts->other_polar), other, other);
    }
    if (counts->repeated > 0) {
        result_warn(result, "passed over %d diagram%s of a beam already read", counts->repeated,
                    plural(counts->repeated));
    }
    if (counts->merged > 0 && choices->spots == SPOTS_AUTO) {
        result_warn(result,
                    "%d diagram%s with several boresights within the same contours gave one beam; "
                    "spots=each gives one for each",
                    counts->merged, plural(counts->merged));
    }
    if (gxt->skipped > 0) {
        result_warn(result, "skipped %d section%s other than gain contours and service areas",
                    gxt->skipped, plural(gxt->skipped));
    }
}

static void report(const Call *call, const Gxt *gxt, const GxtChoices *choices,
                   const GxtCounts *counts, bool moved)
{
    Result *result = call->result;
    const int beams = counts->added + counts->updated + counts->unchanged;
    gxt_describe(gxt, &call->draft->parameters.orbit, choices->levels, &result->table);
    result_integer(result, "beams", call->draft->beam_count);
    result_integer(result, "added", counts->added);
    result_integer(result, "updated", counts->updated);
    result_integer(result, "removed", counts->removed);
    result_integer(result, "service_areas", counts->service_areas);
    result_real(result, "longitude_deg", gxt->longitude_deg);
    const NumberText longitude = coordinate_text(gxt->longitude_deg, AXIS_LONGITUDE);
    if (beams > 0) {
        result_say(result, "Read %d beam%s: %d added, %d updated, %d unchanged, %d removed.", beams,
                   plural(beams), counts->added, counts->updated, counts->unchanged,
                   counts->removed);
    } else {
        result_say(result,
                   "The file has no %s-polar gain contours, so it gives no beams and "
                   "nothing was changed.",
                   choices->cross_polar ? "cross" : "co");
    }
    if (moved) {
        result_say(result, "Moved the satellite to the file's longitude, %s.", longitude.text);
    }
    if (counts->split > 0) {
        result_say(result, "Made a beam of each boresight in %d diagram%s.", counts->split,
                   plural(counts->split));
    }
    if (counts->absolute > 0 && choices->levels == LEVELS_AUTO) {
        result_say(result, "Gains are taken as dBi or dB/K, and levels as under the boresight's.");
    }
    if (counts->service_areas > 0) {
        result_say(result,
                   "It has %d service area%s, for a satellite at %s, which 'grid polygon' covers "
                   "with beams.",
                   counts->service_areas, plural(counts->service_areas), longitude.text);
    }
    warn_of_doubts(result, gxt, choices, counts);
}

bool geography_import_gxt(Call *call)
{
    const Orbit *orbit = &call->draft->parameters.orbit;
    const double was_at_deg = orbit->longitude_deg;
    char path[PATH_MAX];
    Text text = {0};
    Gxt gxt = {0};
    GxtCounts counts;
    const GxtChoices choices = {.replace = call_choice(call, "replace", 0) == 1,
                                .cross_polar = call_choice(call, "polar", 0) == 1,
                                .levels = (GxtLevels)call_choice(call, "levels", LEVELS_AUTO),
                                .spots = (GxtSplitting)call_choice(call, "spots", SPOTS_AUTO)};
    const bool ok =
        call_path(call, call->arguments[0], path) &&
        text_file_read(path, call_text(call, "encoding", NULL), &text, call->error) &&
        gxt_read(&gxt, path, text_string(&text), call->error) &&
        gxt_import(&gxt, &choices, call->draft, &counts, &call->session->job, call->error);
    if (ok) {
        const bool moved = orbit->longitude_deg != was_at_deg;
        call->verbatim = !moved && counts.added + counts.updated + counts.removed == 0;
        report(call, &gxt, &choices, &counts, moved);
    }
    gxt_free(&gxt);
    text_free(&text);
    return ok;
}
