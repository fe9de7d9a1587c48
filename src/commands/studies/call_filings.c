#include "call_filings.h"

#include "beamplan/base/bundle.h"
#include "beamplan/format/tables/filing_sheet.h"
#include "beamplan/shell/call_sheet.h"
#include "beamplan/study/frequency.h"
#include "beamplan/study/sky.h"
#include "study_options.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* A file of the user's comes before the built-in example. */
static Sheet *open_list(const Call *call)
{
    const char *name = call->arguments[0];
    const bool missing = access(name, F_OK) != 0;
    if (missing &&
        (strcmp(name, FILINGS_EXAMPLE) == 0 || strcmp(name, FILINGS_EXAMPLE ".csv") == 0)) {
        const BundledFile *file = bundle_find(FILINGS_EXAMPLE ".csv");
        result_say(call->result, "This list is synthetic: its networks are invented.");
        return sheet_parse(file->name, file->bytes, file->size, &(SheetOptions){0}, &filing_layout,
                           call->error);
    }
    Sheet *sheet = call_sheet(call, name, &filing_layout);
    if (!sheet && missing && !strchr(name, '/')) {
        error_append(call->error, "; the built-in example is " FILINGS_EXAMPLE);
    }
    return sheet;
}

static bool add_scenario(const Call *call, const Filing *usual, FilingList *list)
{
    const char *administration = call_text(call, "scenario", NULL);
    const char *name = call->session->origin.name;
    Filing filing = *usual;
    int beam;
    if (!administration) {
        return !call_has(call, "beam") ||
               FAIL(call->error, "beam= needs scenario=, with the scenario's administration");
    }
    if (!*administration || strlen(administration) >= FILING_NAME_SIZE) {
        return FAIL(call->error, "scenario= takes the name of an administration, of 1 to %d bytes",
                    FILING_NAME_SIZE - 1);
    }
    if (!study_beam(call, &beam)) {
        return false;
    }
    if (beam < 0) {
        return FAIL(call->error, "the scenario has no beams, so it covers nothing; add some");
    }
    snprintf(filing.name, sizeof filing.name, "%s", *name ? name : "scenario");
    snprintf(filing.administration, sizeof filing.administration, "%s", administration);
    if (!filing_from_scenario(&filing, call->scenario, beam, call->error)) {
        return false;
    }
    const Scenario *scenario = call->scenario;
    const BeamClimate climate =
        climate_of_beam(&scenario->climate, &scenario->parameters, &scenario->beams[beam]);
    filing.station.height_km = climate.values[CLIMATE_HEIGHT];
    filing.station.r001_mm_h = call_number(call, "r001", climate.values[CLIMATE_R001]);
    filing.station.rain_height_km =
        call_number(call, "rain_height", climate.values[CLIMATE_RAIN_HEIGHT]);
    result_say(
        call->result, "%s joins at %s, with one beam of %.2f by %.2f deg and a station in beam %s.",
        filing.name, si_text(filing.links[LINK_DOWN].frequency_hz, 5, "Hz").text,
        filing.coverage.major_deg, filing.coverage.minor_deg, call->scenario->beams[beam].name);
    return filings_add(list, &filing, call->error);
}

static bool choose_links(const Call *call, const FilingList *list, LinkDirection *links)
{
    int uplinks = 0;
    for (int i = 0; i < list->count; i++) {
        uplinks += filing_has(&list->items[i], LINK_UP);
    }
    *links = (LinkDirection)call_choice(call, "link", uplinks > 0 ? LINK_BOTH : LINK_DOWN);
    if (*links != LINK_DOWN && uplinks > 0 && uplinks < list->count) {
        result_warn(call->result, "only %d of the %d networks listed have an uplink", uplinks,
                    list->count);
    }
    return *links == LINK_DOWN || uplinks > 0 ||
           FAIL(call->error, "the list has no uplinks; give it the columns up_frequency, "
                             "up_density and satellite_noise");
}

bool call_filings(const Call *call, FilingList *list, LinkDirection *links)
{
    const Filing usual = {
        .orbit = {.radius_km = GSO_RADIUS_KM, .earth_radius_km = EARTH_RADIUS_KM},
        .links[LINK_DOWN].bandwidth_hz = call_number(call, "bandwidth", 600e6),
        .station = {.r001_mm_h = call_number(call, "r001", 30),
                    .rain_height_km = call_number(call, "rain_height", 3)},
    };
    /* Its unit may have been the next word. */
    const char *bandwidth = call_text(call, "bandwidth", "");
    if (strtod(bandwidth, NULL) == usual.links[LINK_DOWN].bandwidth_hz &&
        !bandwidth_check(bandwidth, call->error)) {
        return false;
    }
    Sheet *sheet = open_list(call);
    const bool ok = sheet && filing_sheet_read(sheet, &usual, list, call->error);
    call_sheet_close(call, sheet);
    return ok && choose_links(call, list, links) && add_scenario(call, &usual, list);
}
