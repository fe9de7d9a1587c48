#include "import_climate.h"

#include "beamplan/format/tables/climate_file.h"
#include "beamplan/model/fade.h"
#include "beamplan/shell/call_sheet.h"

#include <string.h>

typedef struct {
    const char *maps[CLIMATE_QUANTITY_COUNT]; /* the file that gave each, or NULL */
    int site_counts[CLIMATE_QUANTITY_COUNT];
    SharedArray *sites;
    int map_count;
} ClimateFiles;

static const char *name_of(ClimateQuantity quantity)
{
    return beam_field_name(climate_field(quantity));
}

static bool read_map(const Call *call, const SourceFile *file, const char *name,
                     ClimateFiles *reading)
{
    ClimateQuantity quantity;
    if (!climate_map_import(file->path, text_string(&file->text), &call->session->job,
                            &call->draft->climate, &quantity, call->error)) {
        return false;
    }
    if (reading->maps[quantity]) {
        return FAIL(call->error, "%s and %s are both maps of %s; give one", reading->maps[quantity],
                    name, name_of(quantity));
    }
    reading->maps[quantity] = name;
    reading->map_count++;
    result_say(call->result, "Read %s as the map of %s, which gives %s.", name,
               climate_map_shape(quantity)->name, name_of(quantity));
    return true;
}

static bool read_table(const Call *call, const SourceFile *file, const char *name,
                       ClimateFiles *reading)
{
    const int before = shared_count(reading->sites);
    Sheet *sheet = call_sheet_of(call, file, &climate_sheet_layout);
    const bool ok = sheet && climate_sheet_read(
                                 sheet, (Swap)call_choice(call, "swap", SWAP_UNKNOWN), call->draft,
                                 &reading->sites, reading->site_counts, call->error);
    const int count = shared_count(reading->sites) - before;
    result_say(call->result, "Read %d site%s from %s.", count, plural(count), name);
    call_sheet_close(call, sheet);
    return ok;
}

static bool read_files(const Call *call, ClimateFiles *reading)
{
    bool ok = true;
    for (int i = 0; ok && i < call->count; i++) {
        SourceFile file;
        ok = call_read(call, call->arguments[i], &file) &&
             (!call_has(call, "header") && climate_map_recognise(text_string(&file.text))
                  ? read_map
                  : read_table)(call, &file, call->arguments[i], reading);
        text_free(&file.text);
    }
    for (ClimateQuantity quantity = 0; ok && quantity < CLIMATE_QUANTITY_COUNT; quantity++) {
        ok = !reading->maps[quantity] || reading->site_counts[quantity] == 0 ||
             FAIL(call->error,
                  "both the map %s and a table give %s; give one, or say columns=%s:none",
                  reading->maps[quantity], name_of(quantity), name_of(quantity));
    }
    return ok && (!reading->sites ||
                  climate_set_sites(&call->draft->climate, shared_items(reading->sites),
                                    shared_count(reading->sites), call->error));
}

/* What the beams have of one quantity. */
typedef struct {
    double least;
    double most;
    int counts[CLIMATE_DEFAULT + 1]; /* by source */
} ClimateRange;

static void say_range(Result *result, ClimateQuantity quantity, const ClimateRange *range)
{
    const int imported = range->counts[CLIMATE_IMPORTED];
    const int own = range->counts[CLIMATE_OWN];
    const char *unit = unit_symbol(beam_field_spec(climate_field(quantity))->range.unit);
    if (imported > 0 && range->least < range->most) {
        result_say(result, "Under %d beams, %s runs from %.3g to %.3g %s.", imported,
                   name_of(quantity), range->least, range->most, unit);
    } else if (imported > 0) {
        result_say(result, "Under %d beam%s, %s is %.3g %s.", imported, plural(imported),
                   name_of(quantity), range->least, unit);
    }
    if (own > 0) {
        result_say(result, "The field %s of %d beam%s counts before what is imported.",
                   name_of(quantity), own, plural(own));
    }
    if (range->counts[CLIMATE_DEFAULT] > 0 && quantity != CLIMATE_HEIGHT) {
        result_say(result, "No file gives %s, so climate.%s stands.", name_of(quantity),
                   name_of(quantity));
    }
}

static void report_beams(const Call *call)
{
    const Scenario *scenario = call->draft;
    ClimateRange ranges[CLIMATE_QUANTITY_COUNT] = {0};
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        const BeamClimate climate =
            climate_of_beam(&scenario->climate, &scenario->parameters, &scenario->beams[beam]);
        for (int quantity = 0; quantity < CLIMATE_QUANTITY_COUNT; quantity++) {
            ClimateRange *range = &ranges[quantity];
            const double value = climate.values[quantity];
            const bool first = range->counts[climate.sources[quantity]]++ == 0;
            if (climate.sources[quantity] == CLIMATE_IMPORTED) {
                range->least = first ? value : fmin(range->least, value);
                range->most = first ? value : fmax(range->most, value);
            }
        }
    }
    for (ClimateQuantity quantity = 0; quantity < CLIMATE_QUANTITY_COUNT; quantity++) {
        say_range(call->result, quantity, &ranges[quantity]);
    }
    Text far = {0};
    if (fade_climate_is_far(scenario, &far)) {
        result_warn(call->result, "%s", text_string(&far));
    }
    text_free(&far);
    if (isnan(scenario->parameters.link.availability_percent)) {
        result_say(call->result, "Plans are for clear sky until link.availability is set.");
    }
}

bool import_climate(Call *call)
{
    if (call->count == 1 && strcmp(call->arguments[0], "none") == 0) {
        climate_free(&call->draft->climate);
        result_say(call->result, "Forgot the imported climate.");
        return true;
    }
    ClimateFiles reading = {0};
    const bool ok = read_files(call, &reading);
    if (ok) {
        result_integer(call->result, "maps", reading.map_count);
        result_integer(call->result, "sites", shared_count(reading.sites));
        report_beams(call);
    }
    shared_release(reading.sites);
    return ok;
}
