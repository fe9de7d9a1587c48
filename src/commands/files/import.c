#include "beamplan/commands/groups.h"
#include "beamplan/format/tables/beam_sheet.h"
#include "beamplan/format/tables/grasp_cut.h"
#include "beamplan/format/tables/matrix_sheet.h"
#include "beamplan/format/tables/modcod_sheet.h"
#include "beamplan/format/tables/pattern_sheet.h"
#include "beamplan/format/tables/plan_sheet.h"
#include "beamplan/format/tables/user_sheet.h"
#include "beamplan/shell/call_sheet.h"
#include "import_climate.h"

#define SWAP_OPTION                                                                                \
    {                                                                                              \
        "swap", OPTION_CHOICE, .choices = SWAP_CHOICES,                                            \
                               .help = "Whether lat holds longitudes and lon latitudes; auto "     \
                                       "refuses a file that seems to."                             \
    }

static const Option plain_options[] = {SHEET_OPTIONS, {0}};
static const Option user_options[] = {SWAP_OPTION, SHEET_OPTIONS, {0}};

static const Option beam_options[] = {
    {"replace", OPTION_CHOICE, .choices = "no|yes",
     .help = "With yes, beams and fields that the table lacks are removed; no by default."},
    SWAP_OPTION,
    SHEET_OPTIONS,
    {0},
};

static const Option plan_options[] = {
    {"first",
     OPTION_INTEGER,
     {UNIT_NONE, 0, 1},
     .help = "The number that the table gives to the lowest channel; 0 by default."},
    SHEET_OPTIONS,
    {0},
};

static Swap swap_of(const Call *call)
{
    return (Swap)call_choice(call, "swap", SWAP_UNKNOWN);
}

static bool take_beams(Call *call, Sheet *sheet)
{
    const BeamSheetOptions options = {swap_of(call), call_choice(call, "replace", 0) == 1};
    BeamSheetCounts counts;
    if (!beam_sheet_import(sheet, options, call->draft, &counts, call->error)) {
        return false;
    }
    result_integer(call->result, "beams", call->draft->beam_count);
    result_integer(call->result, "added", counts.added);
    result_integer(call->result, "updated", counts.updated);
    result_integer(call->result, "removed", counts.removed);
    result_say(call->result, "Read %d beam%s: %d added, %d updated, %d unchanged, %d removed.",
               sheet_rows(sheet), plural(sheet_rows(sheet)), counts.added, counts.updated,
               counts.unchanged, counts.removed);
    call->verbatim = counts.added + counts.updated + counts.removed == 0;
    return true;
}

static void warn_uncovered(const Call *call, const UserSheetCounts *counts)
{
    Text line = {0};
    text_format(&line, "%d terminal%s uncovered", counts->uncovered, plural(counts->uncovered));
    if (counts->uncovered_mbps > 0) {
        text_format(&line, " (%s)", si_text(counts->uncovered_mbps * 1e6, 4, "bit/s").text);
    }
    if (counts->too_low > 0) {
        text_format(&line, ", %d of them under terminal.min_elevation", counts->too_low);
    }
    result_warn(call->result, "%s; the first is on line %d, and 'export users' shows them all",
                text_string(&line), counts->first_uncovered_line);
    text_free(&line);
}

static bool take_users(Call *call, Sheet *sheet)
{
    UserSheetCounts counts;
    const int beams = call->draft->beam_count;
    if (beams == 0 && sheet_rows(sheet) > 0) {
        return FAIL(call->error, "there are no beams to put terminals in; add the beams first");
    }
    if (!user_sheet_import(sheet, swap_of(call), call->draft, &counts, call->error)) {
        return false;
    }
    result_integer(call->result, "terminals", sheet_rows(sheet));
    result_integer(call->result, "covered", counts.covered);
    result_integer(call->result, "uncovered", counts.uncovered);
    result_real(call->result, "covered_mbps", counts.covered_mbps);
    result_real(call->result, "uncovered_mbps", counts.uncovered_mbps);
    result_say(call->result, "Read %d terminal%s: %d covered, in %d of %d beams, and %d uncovered.",
               sheet_rows(sheet), plural(sheet_rows(sheet)), counts.covered,
               counts.covered > 0 ? beams - counts.empty_beams : 0, beams, counts.uncovered);
    if (counts.covered_mbps > 0) {
        result_say(call->result, "The covered ask for %s.",
                   si_text(counts.covered_mbps * 1e6, 4, "bit/s").text);
    }
    if (counts.uncovered > 0) {
        warn_uncovered(call, &counts);
    }
    return true;
}

static bool take_plan(Call *call, Sheet *sheet)
{
    PlanSheetCounts counts;
    if (!plan_sheet_import(sheet, call_integer(call, "first", 0), call->draft, &counts,
                           call->error)) {
        return false;
    }
    call->verbatim = true;
    result_integer(call->result, "carriers", counts.carriers);
    if (counts.colours > 0) {
        result_integer(call->result, "colours", counts.colours);
        result_say(call->result, "The table has %d colour%s.", counts.colours,
                   plural(counts.colours));
    }
    if (counts.frequencies > 0) {
        result_say(call->result, "With their polarisations, they cut the band into %d part%s.",
                   counts.frequencies, plural(counts.frequencies));
    }
    result_say(call->result, "Read %d carrier%s in %d beam%s.", counts.carriers,
               plural(counts.carriers), counts.beams, plural(counts.beams));
    if (counts.trimmed > 0) {
        result_say(call->result, "The power of %d beam%s is trimmed.", counts.trimmed,
                   plural(counts.trimmed));
    }
    if (counts.kept_pins > 0) {
        result_say(call->result, "Kept %d pinned carrier%s that the table lacks.", counts.kept_pins,
                   plural(counts.kept_pins));
    }
    return true;
}

static bool take_bans(Call *call, Sheet *sheet)
{
    int bans;
    if (!ban_sheet_import(sheet, call->draft, &bans, call->error)) {
        return false;
    }
    result_integer(call->result, "bans", bans);
    result_say(call->result, "Read %d ban%s.", bans, plural(bans));
    return true;
}

static bool take_field(Call *call, Sheet *sheet)
{
    const Model *model = call_model(call);
    FieldComparison found;
    if (!model || !field_sheet_compare(sheet, model, &found, call->error)) {
        return false;
    }
    const double difference_db = found.cells > 0 ? fabs(found.table_db - found.model_db) : NAN;
    result_integer(call->result, "cells", found.cells);
    result_real(call->result, "max_difference_db", difference_db);
    if (found.cells > 0) {
        const char *name = call->scenario->beams[found.worst.beam].name;
        result_text(call->result, "beam", name);
        result_integer(call->result, "channel", found.worst.channel);
        result_say(call->result,
                   "Compared %d cell%s: the largest difference is %.3f dB, at beam %s, channel %d "
                   "(%.3f dB in the table, %.3f dB here).",
                   found.cells, plural(found.cells), difference_db, name, found.worst.channel,
                   found.table_db, found.model_db);
    }
    result_say(call->result, "The field follows from the plan, so nothing was changed.");
    return true;
}

static void report_pattern(const Call *call, PatternFacts facts)
{
    const int count = shared_count(call->draft->pattern);
    const CutPoint last = ((const CutPoint *)shared_items(call->draft->pattern))[count - 1];
    result_integer(call->result, "points", count);
    result_real(call->result, "width_deg", facts.width_deg);
    result_real(call->result, "peak_db", facts.peak_db);
    result_say(call->result,
               "Read a pattern of %d points, %.3g deg wide at half power; beam.width is %g deg. "
               "Beyond %g deg it stays at %.1f dB.",
               count, facts.width_deg, call->draft->parameters.beam_width_deg, last.angle_deg,
               last.gain_db);
    if (facts.cuts > 1) {
        result_say(call->result, "The file has %d cuts; at each angle the highest counts.",
                   facts.cuts);
    } else if (facts.two_sided) {
        result_say(call->result, "The cut has two sides; at each angle the higher counts.");
    }
    if (facts.peak_db != 0) {
        result_say(call->result,
                   "Gains are taken relative to the peak, %g dB; satellite.gain stays %g dBi.",
                   facts.peak_db, call->draft->parameters.satellite.gain_dbi);
    }
}

static bool take_modcods(Call *call, Sheet *sheet)
{
    ModcodLadder ladder;
    if (!modcod_sheet_import(sheet, call->draft, call->error)) {
        return false;
    }
    scenario_ladder(call->draft, &ladder);
    result_integer(call->result, "modcods", sheet_rows(sheet));
    result_say(call->result, "Read %d modcod%s, from %g dB; %d that others beat will not be used.",
               sheet_rows(sheet), plural(sheet_rows(sheet)), ladder.steps[0].esn0_db,
               sheet_rows(sheet) - ladder.count);
    return true;
}

static bool import(Call *call, const SheetLayout *layout, bool (*take)(Call *, Sheet *))
{
    Sheet *sheet = call_sheet(call, call->arguments[0], layout);
    const bool ok = sheet && take(call, sheet);
    call_sheet_close(call, sheet);
    return ok;
}

static bool run_beams(Call *call)
{
    return import(call, &beam_sheet_layout, take_beams);
}

static bool run_users(Call *call)
{
    return import(call, &user_sheet_layout, take_users);
}

static bool run_plan(Call *call)
{
    return import(call, &plan_sheet_layout, take_plan);
}

static bool run_bans(Call *call)
{
    return import(call, &matrix_sheet_layout, take_bans);
}

static bool run_field(Call *call)
{
    return import(call, &matrix_sheet_layout, take_field);
}

static bool run_pattern(Call *call)
{
    SourceFile file;
    PatternFacts facts;
    Sheet *sheet = NULL;
    bool ok = call_read(call, call->arguments[0], &file);
    if (ok && grasp_recognise(text_string(&file.text))) {
        ok = grasp_import(file.path, text_string(&file.text), call->draft, &facts, call->error);
    } else if (ok) {
        sheet = call_sheet_of(call, &file, &pattern_sheet_layout);
        ok = sheet && pattern_sheet_import(sheet, call->draft, &facts, call->error);
    }
    if (ok) {
        report_pattern(call, facts);
    }
    call_sheet_close(call, sheet);
    text_free(&file.text);
    return ok;
}

static bool run_modcods(Call *call)
{
    return import(call, &modcod_sheet_layout, take_modcods);
}

#define FROM_FILE .arguments = {{"FILE", .kind = ARGUMENT_FILE}}

const Command import_commands[] = {
    {
        .name = "import beams",
        .kind = COMMAND_EDIT,
        FROM_FILE,
        .run = run_beams,
        .options = beam_options,
        .summary = "add or update beams from a CSV table",
        .details =
            "The columns are beam; lat and lon, or x_km and y_km; and any field of 'beam add'. "
            "A beam that exists is updated by name and keeps its "
            "carriers; it needs no place. beamplan-files(5) says what a table may look like.",
        .example = "export beams beams.csv; import beams beams.csv",
    },
    {
        .name = "import users",
        .kind = COMMAND_EDIT,
        FROM_FILE,
        .run = run_users,
        .options = user_options,
        .summary = "set the demand from a CSV table of terminals",
        .details = "The columns are lat, lon and perhaps mbps. Each terminal goes to the nearest "
                   "beam that covers it, and the uncovered are counted. They replace the terminals "
                   "there were, and the demand of every beam.",
        .example = "put terminal 55.03 82.92; export users u.csv; import users u.csv",
    },
    {
        .name = "import plan",
        .kind = COMMAND_EDIT,
        FROM_FILE,
        .run = run_plan,
        .options = plan_options,
        .summary = "replace the carriers by those of a CSV table",
        .details =
            "The columns are beam and channel, and perhaps polarisation, pinned and trim; or beam "
            "and colour, for a reuse pattern. Pins stay. A plan that breaks a rule is kept "
            "and flagged.",
        .example = "export plan plan.csv; plan A1; import plan plan.csv; verify",
    },
    {
        .name = "import pattern",
        .kind = COMMAND_EDIT,
        FROM_FILE,
        .run = run_pattern,
        .options = plain_options,
        .summary = "use a measured antenna pattern from a table or a GRASP cut",
        .details = "The columns are angle, in degrees from the axis, and gain, in dB or dBi. With "
                   "a column phi, the highest of several cuts counts. Sets "
                   "antenna.type table.",
        .example = "export pattern cut.csv; import pattern cut.csv",
    },
    {
        .name = "import modcods",
        .kind = COMMAND_EDIT,
        FROM_FILE,
        .run = run_modcods,
        .options = plain_options,
        .summary = "use your own modcods from a CSV table",
        .details = "The columns are name, esn0_db and bits_per_symbol, after coding. Sets "
                   "carrier.modcods table.",
        .example = "export modcods modem.csv; import modcods modem.csv",
    },
    {
        .name = "import climate",
        .kind = COMMAND_EDIT,
        .arguments = {{"FILE", ARGUMENT_FILE, .repeats = true}},
        .run = import_climate,
        .options = user_options,
        .summary = "take the rain from the ITU's maps, or from a CSV table of sites",
        .details =
            "The text maps of P.837-7 (rain rate) and P.839-4 (isotherm) are known by their "
            "shape; beamplan-margins(7) says where to get them. A table has lat, lon and any "
            "of r001, rain_height and height, and each beam takes its nearest site. A "
            "beam's own fields count first. 'import climate none' forgets all that was imported.",
        .example = "beam set 30 r001 45; export beams sites.csv; import climate sites.csv",
    },
    {
        .name = "import bans",
        .kind = COMMAND_EDIT,
        FROM_FILE,
        .run = run_bans,
        .options = plain_options,
        .summary = "set bans from a CSV table of beams by channels",
        .details = "A cell that says ban, yes, x or 1 is a ban; any other lifts one. Beams and "
                   "channels that the table lacks keep theirs.",
        .example = "ban 30 9-11; export bans bans.csv; unban 30 all; import bans bans.csv",
    },
    {
        .name = "import field",
        FROM_FILE,
        .run = run_field,
        .options = plain_options,
        .summary = "compare a field matrix in a CSV table with the present one",
        .details = "The field follows from the plan, so nothing changes. Reports the largest "
                   "difference, and where it is.",
        .example = "export field field.csv; set link.loss 2.1; import field field.csv",
    },
    {0},
};
