#include "beamplan/commands/groups.h"
#include "beamplan/format/csv/csv_write.h"
#include "beamplan/format/tables/sheet_export.h"
#include "beamplan/shell/call.h"
#include "report_page.h"

#include <string.h>

static bool write_table(const Call *call, const Text *text, int rows)
{
    const char *name = call->arguments[0];
    result_integer(call->result, "row_count", rows);
    if (strcmp(name, "-") != 0) {
        result_text(call->result, "file", name);
        result_say(call->result, "Wrote %d row%s to %s.", rows, plural(rows), name);
    }
    return call_write(call, name, text);
}

static bool export_with(const Call *call, Exporter *exporter, const Model *model)
{
    Export export = {.scenario = call->scenario, .model = model, .job = &call->session->job};
    const bool ok = exporter(&export, call->error) && write_table(call, &export.text, export.rows);
    text_free(&export.text);
    return ok;
}

static bool export_from_model(const Call *call, Exporter *exporter)
{
    const Model *model = call_model(call);
    return model && export_with(call, exporter, model);
}

static bool run_beams(Call *call)
{
    return export_from_model(call, export_beams);
}

static bool run_plan(Call *call)
{
    return export_from_model(call, export_plan);
}

static bool run_field(Call *call)
{
    return export_from_model(call, export_field);
}

static bool run_bans(Call *call)
{
    return export_from_model(call, export_bans);
}

static bool run_users(Call *call)
{
    return export_with(call, export_users, NULL);
}

static bool run_pattern(Call *call)
{
    return export_with(call, export_pattern, NULL);
}

static bool run_modcods(Call *call)
{
    return export_with(call, export_modcods, NULL);
}

static bool run_table(Call *call)
{
    const Table *table = &call->session->last_table;
    if (table->column_count == 0) {
        return FAIL(call->error, "no command has returned a table yet; run one, such as 'compare'");
    }
    Text text = {0};
    csv_add_table(table, &text);
    const bool ok = write_table(call, &text, table_rows(table));
    text_free(&text);
    return ok;
}

static const Option report_options[] = {
    {"title", OPTION_TEXT, .help = "In place of the scenario's name."},
    {"projection", OPTION_CHOICE, .choices = PROJECTION_CHOICES,
     .help = "Of the maps: the satellite's own view, or latitude and longitude; by default, as "
             "'view' has it."},
    {0},
};

#define TO_FILE .arguments = {{"FILE", .kind = ARGUMENT_FILE}}

const Command export_commands[] = {
    {
        .name = "report",
        .run = report_page_run,
        .arguments = {{"FILE", .kind = ARGUMENT_FILE},
                      {"FROM", ARGUMENT_REVISION, .optional = true}},
        .options = report_options,
        .summary = "write one page of HTML to hand on",
        .details = "It has the verifier's verdict, the totals, the doubts, maps, the spectrum, the "
                   "assumptions and the table of beams. With FROM, a revision's number or tag, it "
                   "also has the difference from that. The page needs no other file, runs no "
                   "script, and prints.",
        .example =
            "tag before; set link.loss 3; report what-if.html before title=\"One decibel lost\"",
    },
    {
        .name = "export beams",
        TO_FILE,
        .run = run_beams,
        .summary = "write the beams and their figures as CSV",
        .details = "With each beam's place, demand, carriers, worst SINR, and Mbit/s asked for and "
                   "offered. For every export, '-' is standard output, and beamplan-files(5) "
                   "describes the columns.",
        .example = "export beams beams.csv",
    },
    {
        .name = "export plan",
        TO_FILE,
        .run = run_plan,
        .summary = "write the carriers as CSV, a row each",
        .details = "The frequency is that of the downlink under link.direction down, and otherwise "
                   "that of the uplink.",
        .example = "export plan -",
    },
    {
        .name = "export field",
        TO_FILE,
        .run = run_field,
        .summary = "write the SINR of every beam on every channel as CSV",
        .details = "The field matrix: the SINR in dB that a carrier there has, or would have.",
        .example = "export field field.csv",
    },
    {
        .name = "export bans",
        TO_FILE,
        .run = run_bans,
        .summary = "write what keeps each channel from each beam as CSV",
        .details = "The ban matrix. A cell is held, free, or the first rule against a carrier "
                   "there: ban, guard, spacing, sinr or victim.",
        .example = "export bans bans.csv",
    },
    {
        .name = "export users",
        TO_FILE,
        .run = run_users,
        .summary = "write the terminals as CSV, each with its beam",
        .details = "The beam is empty for a terminal that none covers.",
        .example = "put terminal 55.03 82.92; export users -",
    },
    {
        .name = "export pattern",
        TO_FILE,
        .run = run_pattern,
        .summary = "write the antenna's pattern as CSV",
        .details = "An imported table is written as it is. Any other antenna gives its east cut "
                   "across the Earth's disc, on the link whose frequency 'export plan' gives.",
        .example = "export pattern cut.csv",
    },
    {
        .name = "export modcods",
        TO_FILE,
        .run = run_modcods,
        .summary = "write the modcods in use as CSV",
        .details = "Of a standard set, only those that no other beats.",
        .example = "export modcods -",
    },
    {
        .name = "export table",
        TO_FILE,
        .run = run_table,
        .summary = "write the latest table that a command returned as CSV",
        .example = "show link; export table link.csv",
    },
    {0},
};
