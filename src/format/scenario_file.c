#include "beamplan/format/scenario_file.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { TERMINALS_PER_POLL = 4096, FIRST_FORMAT_WITH_END = 2 };

static void add_number(Text *out, double value)
{
    text_add(out, " ");
    text_add(out, number_text(value).text);
}

static void start_section(Text *out, const char *title, bool wanted)
{
    if (wanted) {
        text_format(out, "\n# %s\n", title);
    }
}

/* All of them, so that the file means the same if a default ever changes. */
static void add_parameters(Text *out, const Parameters *parameters)
{
    start_section(out, "Parameters", true);
    for (int i = 0; i < parameter_count(); i++) {
        text_format(out, "set %s ", parameter_at(i)->name);
        parameter_format(parameter_at(i), parameters, out);
        text_add(out, "\n");
    }
}

static void add_beams(Text *out, const Scenario *scenario)
{
    start_section(out, "Beams: name, latitude, longitude", scenario->beam_count > 0);
    for (int i = 0; i < scenario->beam_count; i++) {
        const Beam *beam = &scenario->beams[i];
        text_add(out, "beam add ");
        text_add_word(out, beam->name);
        add_number(out, beam->place.lat_deg);
        add_number(out, beam->place.lon_deg);
        for (BeamField field = 0; field < BEAM_FIELD_COUNT; field++) {
            if (beam_has(beam, field)) {
                text_format(out, " %s=%s", beam_field_name(field),
                            number_text(beam->fields[field]).text);
            }
        }
        text_add(out, "\n");
    }
}

static bool has_marks(const Scenario *scenario, int beam, Mark mark)
{
    return bits_next(scenario_marks(scenario, beam, mark), scenario->words, 0) >= 0;
}

static void add_marks(Text *out, const char *lead, const Scenario *scenario, int beam, Mark mark)
{
    if (has_marks(scenario, beam, mark)) {
        text_add(out, lead);
        channels_format(scenario_marks(scenario, beam, mark), scenario->words, out);
    }
}

/* A command for each beam that has the mark. */
static void add_marked(Text *out, const Scenario *scenario, Mark mark, const char *command,
                       const char *title)
{
    for (int beam = 0, count = 0; beam < scenario->beam_count; beam++) {
        if (has_marks(scenario, beam, mark)) {
            start_section(out, title, count++ == 0);
            text_format(out, "%s ", command);
            text_add_word(out, scenario->beams[beam].name);
            add_marks(out, " ", scenario, beam, mark);
            text_add(out, "\n");
        }
    }
}

static void add_plan(Text *out, const Scenario *scenario)
{
    if (scenario_is_planned(scenario)) {
        start_section(out, "Plan", true);
        text_add(out, "put method ");
        text_add_word(out, scenario->method);
        text_add(out, "\n");
    }
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        if (has_marks(scenario, beam, MARK_HELD)) {
            text_add(out, "put carriers ");
            text_add_word(out, scenario->beams[beam].name);
            add_marks(out, " ", scenario, beam, MARK_HELD);
            add_marks(out, " manual=", scenario, beam, MARK_MANUAL);
            add_marks(out, " pinned=", scenario, beam, MARK_PINNED);
            text_add(out, "\n");
        }
    }
}

/* Before the parameters that select them, so that the file also runs as a script. */
static void add_tables(Text *out, const Scenario *scenario)
{
    const Modcod *modcods = shared_items(scenario->modcods);
    const CutPoint *points = shared_items(scenario->pattern);
    start_section(out, "Modcods: name, Es/N0 in dB, bits a symbol",
                  shared_count(scenario->modcods) > 0);
    for (int i = 0; i < shared_count(scenario->modcods); i++) {
        text_add(out, "put modcod ");
        text_add_word(out, modcods[i].name);
        add_number(out, modcods[i].esn0_db);
        add_number(out, modcods[i].bits_per_symbol);
        text_add(out, "\n");
    }
    start_section(out, "Pattern: degrees off axis, dB", shared_count(scenario->pattern) > 0);
    for (int i = 0; i < shared_count(scenario->pattern); i++) {
        text_add(out, "put pattern");
        add_number(out, points[i].angle_deg);
        add_number(out, points[i].gain_db);
        text_add(out, "\n");
    }
}

static bool add_climate(Text *out, const Scenario *scenario, Error *error)
{
    SharedArray *kept = NULL;
    const bool ok =
        climate_to_save(&scenario->climate, scenario->beams, scenario->beam_count, &kept, error);
    const ClimateSite *sites = shared_items(kept);
    start_section(out,
                  "Climate: latitude, longitude, rain in mm/h, its height and the ground's in km",
                  shared_count(kept) > 0);
    for (int i = 0; i < shared_count(kept); i++) {
        text_add(out, "put climate");
        add_number(out, sites[i].place.lat_deg);
        add_number(out, sites[i].place.lon_deg);
        for (ClimateQuantity quantity = 0; quantity < CLIMATE_QUANTITY_COUNT; quantity++) {
            const double value = sites[i].values[quantity];
            text_format(out, " %s", isnan(value) ? "none" : number_text(value).text);
        }
        text_add(out, "\n");
    }
    shared_release(kept);
    return ok;
}

static bool add_terminals(Text *out, const Scenario *scenario, const Job *job, Error *error)
{
    const Terminal *terminals = shared_items(scenario->terminals);
    const int count = shared_count(scenario->terminals);
    start_section(out, "Terminals: latitude, longitude, Mbit/s", count > 0);
    for (int i = 0; i < count; i++) {
        text_add(out, "put terminal");
        add_number(out, terminals[i].place.lat_deg);
        add_number(out, terminals[i].place.lon_deg);
        if (terminals[i].mbps > 0) {
            add_number(out, terminals[i].mbps);
        }
        text_add(out, "\n");
        if (i % TERMINALS_PER_POLL == 0 && !job_continue(job, "saving", (double)i / count, error)) {
            return false;
        }
    }
    return true;
}

bool scenario_file_write(const Scenario *scenario, const Job *job, Text *out, Error *error)
{
    text_format(out, "format %d # a beamplan scenario; see beamplan-files(5)\n", SCENARIO_FORMAT);
    add_tables(out, scenario);
    add_parameters(out, &scenario->parameters);
    add_beams(out, scenario);
    if (!add_climate(out, scenario, error)) {
        return false;
    }
    /* Before the carriers: `ban` takes a channel away, and an imported plan may hold a banned one.
     */
    add_marked(out, scenario, MARK_BANNED, "ban", "Bans");
    add_marked(out, scenario, MARK_SHELVED, "pin", "Pins of the beams that are off");
    add_plan(out, scenario);
    if (!add_terminals(out, scenario, job, error)) {
        return false;
    }
    text_add(out, "\nend # shows that the file is whole\n");
    return !out->failed || FAIL_MEMORY(error);
}

static bool starts_with_word(const char *line, const char *word)
{
    const size_t length = strlen(word);
    return strncasecmp(line, word, length) == 0 && strchr(" \t\r\n;", line[length]);
}

/* A later format is left to the `format` command, which says what is wrong with it. */
static bool promises_end(const char *line)
{
    const long version =
        starts_with_word(line, "format") ? strtol(line + strlen("format"), NULL, 10) : 0;
    return version >= FIRST_FORMAT_WITH_END && version <= SCENARIO_FORMAT;
}

void wholeness_read(Wholeness *wholeness, const char *text)
{
    for (; *text; text += *text == '\n', wholeness->lines++) {
        text += strspn(text, " \t");
        if (!wholeness->begun && !strchr("#\r\n", *text)) {
            wholeness->begun = true;
            wholeness->promised = promises_end(text);
        }
        wholeness->promised &= !starts_with_word(text, "end");
        text += strcspn(text, "\n");
    }
}

bool wholeness_check(const Wholeness *wholeness, const char *name, Error *error)
{
    return !wholeness->promised ||
           FAIL_AT(error, name, wholeness->lines,
                   "the file is incomplete: it was cut short before its last line, 'end'; find a "
                   "whole copy, or add that line to take what is left");
}

bool scenario_file_check(const char *text, const char *name, Error *error)
{
    Wholeness wholeness = {0};
    wholeness_read(&wholeness, text);
    return wholeness_check(&wholeness, name, error);
}
