#include "beamplan/format/tables/plan_sheet.h"

#include "beamplan/base/memory.h"
#include "beamplan/base/suggest.h"
#include "beamplan/format/tables/beam_index.h"
#include "beamplan/network/colours.h"
#include "beamplan/network/demand.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { NAME, CHANNEL, POLARISATION, PINNED, COLOUR, TRIM };
enum { MAX_COLOURS = 128 };

/* By turns the first and the second. */
#define SIDES "H|V|L|R|LHCP|RHCP|LHC|RHC|horizontal|vertical|left|right"

static const SheetColumn columns[] = {
    [NAME] = {BEAM_HEADINGS, .traits = COLUMN_REQUIRED | COLUMN_TEXT},
    [CHANNEL] = {"channel|channels|channel_no|channel_number|chan|ch", .traits = COLUMN_TEXT},
    [POLARISATION] = {"polarisation|polarization|pol|polar", COLUMN_WATCHED | COLUMN_TEXT,
                      .cells = SIDES},
    [PINNED] = {"pinned|pin", .traits = COLUMN_TEXT},
    [COLOUR] = {"colour|color", .traits = COLUMN_TEXT},
    [TRIM] = {"trim", COLUMN_WATCHED, .unit = UNIT_DB},
};

const SheetLayout plan_sheet_layout = {columns, COUNT_OF(columns), .max_rows = MAX_SHEET_ROWS};

typedef struct {
    const Sheet *sheet;
    int first_channel;
    Scenario *scenario;
    BeamIndex beams;
    const char *colours[MAX_COLOURS]; /* in natural order */
    int colour_count;
    unsigned sides[MAX_COLOURS]; /* a bit for each polarisation that a row gives the colour */
    int frequencies;             /* among which a table with polarisations shares the band; or 0 */
    int *trim_rows;              /* [beam]: one more than the row that gave its trim, or 0 */
    double carrier_rate_bps;
    bool numbers_frequencies;
    bool numbers_channels;
    Error *error;
} PlanImport;

/* 0 or 1; or -1 if the row does not say. */
static bool read_polarisation(const PlanImport *import, int row, int *side)
{
    const char *text = sheet_text(import->sheet, row, POLARISATION);
    *side = -1;
    if (!*text) {
        return true;
    }
    if (!choice_parse("0|1|X|Y|" SIDES, text, side, import->error)) {
        return FAIL_WITHIN(import->error, "polarisation: ");
    }
    *side %= 2;
    return *side < import->scenario->parameters.band.polarisations ||
           FAIL(import->error,
                "%s is the second polarisation, and the band has one; 'set band.polarisations 2', "
                "or say columns=polarisation:none",
                text);
}

/* The place of a colour among those known, or where it would go. */
static int colour_rank(const PlanImport *import, const char *colour)
{
    int rank = 0;
    while (rank < import->colour_count && strverscmp(import->colours[rank], colour) < 0) {
        rank++;
    }
    return rank;
}

static bool gather_colours(PlanImport *import)
{
    for (int row = 0; row < sheet_rows(import->sheet); row++) {
        const char *colour = sheet_text(import->sheet, row, COLOUR);
        if (!*colour) {
            return FAIL_ROW(import->error, import->sheet, row, "colour: the cell is empty");
        }
        for (int i = 0; i < import->colour_count; i++) {
            if (strcasecmp(import->colours[i], colour) == 0 &&
                strcmp(import->colours[i], colour) != 0) {
                return FAIL_ROW(import->error, import->sheet, row,
                                "the colour '%.40s' is also written '%.40s'; write it one way",
                                colour, import->colours[i]);
            }
        }
        const int rank = colour_rank(import, colour);
        if (rank < import->colour_count && strcmp(import->colours[rank], colour) == 0) {
            continue;
        }
        if (import->colour_count == MAX_COLOURS) {
            return FAIL_ROW(import->error, import->sheet, row, "a plan may have at most %d colours",
                            MAX_COLOURS);
        }
        array_splice(import->colours, sizeof colour, import->colour_count++, rank, 0, 1);
        import->colours[rank] = colour;
    }
    return true;
}

/* Beside a polarisation, a colour is a frequency: F1 H, F1 V, F2 H. But if each keeps to one, and
 * the two have as many, they are the usual four or six colours, of half as many frequencies. */
static bool gather_sides(PlanImport *import)
{
    int stated = 0;
    int counts[4] = {0};
    for (int row = 0; row < sheet_rows(import->sheet); row++) {
        int side;
        if (!read_polarisation(import, row, &side)) {
            sheet_locate(import->sheet, row, import->error);
            return false;
        }
        if (side < 0 ? stated > 0 : stated < row) {
            return FAIL_ROW(import->error, import->sheet, row,
                            "some rows have a polarisation and some none; give each one");
        }
        stated += side >= 0;
        import->sides[colour_rank(import, sheet_text(import->sheet, row, COLOUR))] |= side < 0 ? 0 : 1U << side;
    }
    for (int colour = 0; colour < import->colour_count; colour++) {
        counts[import->sides[colour]]++;
    }
    import->frequencies = stated == 0                                ? 0
                          : counts[3] == 0 && counts[1] == counts[2] ? counts[1]
                                                                     : import->colour_count;
    return true;
}

/* As colour_has_channel counts them, of `*colours`. */
static int colour_of_row(const PlanImport *import, int row, int *colours)
{
    const int rank = colour_rank(import, sheet_text(import->sheet, row, COLOUR));
    int side;
    *colours = import->colour_count;
    if (import->frequencies == 0 || !read_polarisation(import, row, &side)) {
        return rank;
    }
    int frequency = 0;
    for (int before = 0; before < rank; before++) {
        frequency += import->frequencies == import->colour_count ||
                     import->sides[before] == import->sides[rank];
    }
    *colours = import->frequencies * import->scenario->parameters.band.polarisations;
    return side * import->frequencies + frequency;
}

/* As under a regular plan, the beam takes its colour's lowest frequencies, up to its demand. */
static void channels_of_colour(const PlanImport *import, int row, int beam, BitWord *set)
{
    const Scenario *scenario = import->scenario;
    const Parameters *parameters = &scenario->parameters;
    int colours;
    const int colour = colour_of_row(import, row, &colours);
    int wanted = demand_carriers(scenario, beam, import->carrier_rate_bps) -
                 scenario_carriers(scenario, beam);
    for (int n = 0; n < parameters->band.channels; n++) {
        for (int channel = n; channel < channel_count(parameters);
             channel += parameters->band.channels) {
            const bool held = scenario_marked(scenario, beam, MARK_HELD, channel);
            if (colour_has_channel(parameters, colours, colour, channel) &&
                !scenario_marked(scenario, beam, MARK_BANNED, channel) && (held || wanted > 0)) {
                bits_put(set, channel, true);
                wanted -= !held;
            }
        }
    }
}

/* "3,6" is a list, but "3,0" is how some spreadsheets write 3. */
static bool is_list(const char *text)
{
    const char *rest = text + strspn(text, "0123456789");
    if (rest[0] == ',' && rest[1 + strspn(rest + 1, "0")] == '\0') {
        return false;
    }
    return strcasecmp(text, "all") == 0 || (rest > text && *rest && strchr(",- ", *rest));
}

/* The channels as the table numbers them. */
static bool read_numbers(const PlanImport *import, int row, BitWord *set)
{
    const char *text = sheet_text(import->sheet, row, CHANNEL);
    const int first = import->first_channel;
    const int last = first + channel_count(&import->scenario->parameters) - 1;
    char plain[NUMERAL_SIZE];
    int channel;
    if (!*text && strcasecmp(sheet_heading(import->sheet, CHANNEL), "channels") == 0) {
        return true; /* an empty list */
    }
    if (is_list(text)) {
        if (numeral_plain(text, (DecimalRule){DECIMAL_POINT, true}, plain, &(Error){0}) &&
            integer_parse(plain, first, last, &channel, &(Error){0})) {
            return FAIL(import->error,
                        "'%s' may be channel %d or a list; write %d, or part a list with \", \"",
                        text, channel, channel);
        }
        if (!channels_parse(text, last + 1, set, import->error)) {
            return false;
        }
        return first == 0 || !bits_has(set, 0) || strcasecmp(text, "all") == 0 ||
               FAIL(import->error, "with first=1 there is no channel 0");
    }
    if (!sheet_numeral(import->sheet, row, CHANNEL, UNIT_NONE, plain, import->error)) {
        return false;
    }
    if (!integer_parse(plain, first, last, &channel, import->error)) {
        if (first == 0 && integer_parse(plain, last + 1, last + 1, &channel, &(Error){0})) {
            error_append(import->error, ", or say first=1 if the table counts from 1");
        }
        return FAIL_WITHIN(import->error, "channel: ");
    }
    bits_put(set, channel, true);
    return true;
}

/* Beside a polarisation, a table numbers either the frequencies alone or, like ours, all the
 * channels. One that does both has a row whose channel was edited and whose polarisation was not.
 */
static bool place_channel(PlanImport *import, int number, int side, BitWord *set)
{
    const int band_channels = import->scenario->parameters.band.channels;
    const int channel = number - import->first_channel;
    const bool shifted = side == 1 && channel < band_channels;
    import->numbers_frequencies |= shifted;
    import->numbers_channels |= channel >= band_channels;
    if ((side == 0 && channel >= band_channels) ||
        (import->numbers_frequencies && import->numbers_channels)) {
        return FAIL(import->error,
                    "the polarisation contradicts the channel, here or above: the second has the "
                    "channels from %d; mend it, or say columns=polarisation:none",
                    band_channels + import->first_channel);
    }
    bits_put(set, shifted ? channel + band_channels : channel, true);
    return true;
}

static bool read_channels(PlanImport *import, int row, BitWord *set)
{
    const int words = import->scenario->words + 1; /* room to count from 1 */
    BitWord numbers[MAX_CHANNEL_WORDS + 1];
    int side;
    memset(numbers, 0, (size_t)words * sizeof *numbers);
    if (!read_numbers(import, row, numbers) || !read_polarisation(import, row, &side)) {
        return false;
    }
    FOR_EACH_BIT (number, numbers, words) {
        if (number >= import->first_channel && !place_channel(import, number, side, set)) {
            return false;
        }
    }
    return true;
}

/* A beam has one trim, which its rows may repeat or leave empty. */
static bool read_trim(PlanImport *import, int row, int index)
{
    Beam *beam = &import->scenario->beams[index];
    const double earlier_db = beam_value(beam, BEAM_TRIM);
    char plain[NUMERAL_SIZE];
    if (!*sheet_text(import->sheet, row, TRIM)) {
        return true;
    }
    if (!sheet_numeral(import->sheet, row, TRIM, UNIT_DB, plain, import->error) ||
        !beam_parse_field(beam, BEAM_TRIM, plain, import->error)) {
        return false;
    }
    beam_set_trim(beam, beam_value(beam, BEAM_TRIM));
    if (import->trim_rows[index] > 0 && earlier_db != beam_value(beam, BEAM_TRIM)) {
        return FAIL(import->error, "beam %s has a trim of %g dB on line %d; a beam has one trim",
                    beam->name, earlier_db,
                    sheet_line(import->sheet, import->trim_rows[index] - 1));
    }
    import->trim_rows[index] = row + 1;
    return true;
}

static bool import_row(PlanImport *import, int row)
{
    Scenario *scenario = import->scenario;
    BitWord set[MAX_CHANNEL_WORDS];
    int beam;
    bool pinned;
    memset(set, 0, (size_t)scenario->words * sizeof *set);
    if (!beam_index_require(&import->beams, scenario, sheet_text(import->sheet, row, NAME), &beam,
                            import->error) ||
        !sheet_flag(import->sheet, row, PINNED, &pinned, import->error) ||
        !read_trim(import, row, beam)) {
        return false;
    }
    if (import->colour_count > 0) {
        channels_of_colour(import, row, beam, set);
    } else if (!read_channels(import, row, set)) {
        return false;
    }
    FOR_EACH_BIT (channel, set, scenario->words) {
        const char *name = scenario->beams[beam].name;
        if (scenario_marked(scenario, beam, MARK_MANUAL, channel)) {
            return FAIL(import->error, "beam %s is given channel %d twice", name,
                        channel + import->first_channel);
        }
        if (pinned && scenario_marked(scenario, beam, MARK_BANNED, channel)) {
            return FAIL(import->error, "channel %d is banned to beam %s; unban it to pin it",
                        channel, name);
        }
        bits_put(scenario_marks(scenario, beam, MARK_HELD), channel, true);
        bits_put(scenario_marks(scenario, beam, MARK_MANUAL), channel, true);
        if (pinned) {
            bits_put(scenario_marks(scenario, beam, MARK_PINNED), channel, true);
        }
    }
    return true;
}

static PlanSheetCounts count_plan(const Scenario *scenario)
{
    PlanSheetCounts counts = {0};
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        const int read = bits_size(scenario_marks(scenario, beam, MARK_MANUAL), scenario->words);
        counts.carriers += read;
        counts.beams += read > 0;
        counts.trimmed += beam_value(&scenario->beams[beam], BEAM_TRIM) != 0;
        counts.kept_pins += scenario_carriers(scenario, beam) - read;
    }
    return counts;
}

bool plan_sheet_import(const Sheet *sheet, int first_channel, Scenario *scenario,
                       PlanSheetCounts *counts, Error *error)
{
    PlanImport import = {.sheet = sheet,
                         .first_channel = first_channel,
                         .scenario = scenario,
                         .carrier_rate_bps = demand_carrier_rate_bps(scenario),
                         .error = error};
    if (!sheet_has(sheet, CHANNEL) && !sheet_has(sheet, COLOUR)) {
        return FAIL_ROW(error, sheet, SHEET_HEADER,
                        "there is no column channel or colour; if it has another heading, say "
                        "columns=channel:HEADING or columns=colour:HEADING");
    }
    import.trim_rows = NEW_ARRAY(int, scenario->beam_count);
    bool ok = (import.trim_rows || FAIL_MEMORY(error)) &&
              beam_index_fill(&import.beams, scenario, error) &&
              (sheet_has(sheet, CHANNEL) || (gather_colours(&import) && gather_sides(&import)));
    scenario_clear_plan(scenario);
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        memset(scenario_marks(scenario, beam, MARK_MANUAL), 0,
               (size_t)scenario->words * sizeof(BitWord));
    }
    for (int row = 0; ok && row < sheet_rows(sheet); row++) {
        ok = import_row(&import, row) && sheet_continue(sheet, row, error);
        if (!ok) {
            sheet_locate(sheet, row, error);
        }
    }
    beam_index_free(&import.beams);
    free(import.trim_rows);
    *counts = count_plan(scenario);
    counts->colours = import.colour_count;
    counts->frequencies = import.frequencies;
    if (counts->carriers > 0 || scenario_is_planned(scenario)) {
        scenario_set_method(scenario, "imported");
    }
    return ok;
}
