/* One page to hand on. It asks `verify` and `beams`, so it cannot disagree with them. */
#include "report_page.h"

#include "beamplan/base/memory.h"
#include "beamplan/format/column_label.h"
#include "beamplan/format/html.h"
#include "beamplan/format/svg/svg_map.h"
#include "beamplan/format/svg/svg_spectrum.h"
#include "beamplan/history/digest.h"
#include "beamplan/shell/history_text.h"
#include "beamplan/shell/journal.h"
#include "beamplan/shell/report.h"
#include "beamplan/shell/script.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* A page has more room than a terminal. */
enum { BEAMS_LISTED = 20, VIOLATIONS_LISTED = 20 };

/* Of the spectrum. */
enum { SHEET_ROWS = 80, MOST_SHEETS = 4 };

typedef struct {
    const Call *call;
    const Scenario *scenario;
    bool planned;
    Figures figures;
    Doubts doubts;
    Result verified;
    Result beams;
    Comparison comparison; /* with no revision if none was named */
    Text out;
} Page;

/* The answer does not become the table that `export table` writes. */
static bool ask(const Call *call, const char *command, Result *answer)
{
    Session *session = call->session;
    const Table users_table = session->last_table;
    session->last_table = (Table){0};
    const bool ok = script_run_one(session, command, answer);
    table_free(&session->last_table);
    session->last_table = users_table;
    return ok || FAIL(call->error, "%s", answer->error.text);
}

static bool load_comparison(Page *page)
{
    const Call *call = page->call;
    History *history = journal_history(call->session, call->result);
    Revisions list = {0};
    const bool ok =
        history && call_revision(call, history, call->arguments[1], &list) &&
        catalogue_revision(history, journal_revision(call->session), &list, call->error) &&
        comparison_load(&page->comparison, history, &list.items[BEFORE], &list.items[AFTER],
                        call->error);
    revisions_free(&list);
    return ok;
}

static bool gather(Page *page)
{
    const Call *call = page->call;
    if (page->scenario->beam_count == 0) {
        return FAIL(
            call->error,
            "there are no beams to report on; add some with 'grid', 'beam add' or 'import beams'");
    }
    if ((call->count > 1 && !load_comparison(page)) || !ask(call, "verify", &page->verified) ||
        !ask(call, "beams", &page->beams)) {
        return false;
    }
    const Figures *figures = session_figures(call->session, call->error);
    const Doubts *doubts = figures ? session_doubts(call->session, call->error) : NULL;
    if (doubts) {
        page->figures = *figures;
        page->doubts = *doubts;
    }
    return doubts != NULL;
}

static bool is_traffic(const Page *page)
{
    return figures_are_traffic(&page->figures, &page->scenario->parameters);
}

static void add_head(Page *page)
{
    const Session *session = page->call->session;
    const char *title = call_text(page->call, "title", session->origin.name);
    char revision[40] = "";
    /* The number of a revision in memory means nothing, unless it is compared with another. */
    if (journal_revision(session) > 0 && (journal_on_disk(session) || page->call->count > 1)) {
        snprintf(revision, sizeof revision, ", revision r%" PRId64, journal_revision(session));
    }
    html_begin(&page->out, title);
    html_element(&page->out, "h1", title);
    html_format(
        &page->out, "p class=\"faint\"",
        "Frequency plan of %s%s, for a satellite at %s. Written by beamplan " BEAMPLAN_VERSION
        " on %.10s.",
        session->origin.name, revision,
        coordinate_text(page->scenario->parameters.orbit.longitude_deg, AXIS_LONGITUDE).text,
        time_text_utc(time(NULL)).text);
}

/* From `verify`, whose rows end in a sentence each. */
static void add_violations(Page *page, int violations)
{
    const Table *table = &page->verified.table;
    int detail = 0;
    while (detail + 1 < table->column_count && strcmp(table->columns[detail].key, "detail") != 0) {
        detail++;
    }
    html_open(&page->out, "ul");
    for (int row = 0; row < int_min(table_rows(table), VIOLATIONS_LISTED); row++) {
        html_format(&page->out, "li", "%s.",
                    table_cell_text(table, row, detail, (char[CELL_TEXT_SIZE]){0}));
    }
    if (violations > VIOLATIONS_LISTED) {
        html_format(&page->out, "li", "And %d more.", violations - VIOLATIONS_LISTED);
    }
    html_close(&page->out, "ul");
}

static void add_verdict(Page *page)
{
    static const char alarm[] = "p class=\"verdict alarm\"";
    const int violations =
        (int)json_integer_value(json_object_get(page->verified.fields, "violations"));
    if (!page->planned) {
        html_element(&page->out, alarm,
                     "This network has not been planned, so it has no carriers.");
        return;
    }
    const char *message = text_string(&page->verified.message);
    const char *verdict = strstr(message, violations > 0 ? "NOT VALID:" : "Valid:");
    verdict = verdict ? verdict : message;
    html_format(&page->out, violations > 0 ? alarm : "p class=\"verdict\"", "%.*s",
                (int)strcspn(verdict, "\n"), verdict);
    if (violations > 0) {
        add_violations(page, violations);
    }
    if (scenario_is_stopped(page->scenario)) {
        html_element(&page->out, alarm, "The search was stopped early; a full one may do better.");
    }
}

static void add_figure(Text *out, const char *name, const char *value)
{
    html_open(out, "div");
    html_element(out, "dt", name);
    html_element(out, "dd", value);
    html_close(out, "div");
}

static void add_totals(Page *page)
{
    static const Total order[] = {
        TOTAL_ASKED_BPS, TOTAL_DELIVERED_BPS, TOTAL_SHORT_BEAMS, TOTAL_POWER_W,  TOTAL_BEAMS,
        TOTAL_DEMAND,    TOTAL_SERVED,        TOTAL_STARVED,     TOTAL_RATE_BPS, TOTAL_MIN_SINR_DB};
    const Parameters *parameters = &page->scenario->parameters;
    Totals totals = totals_of(page->scenario, &page->figures);
    if (!totals.traffic) {
        totals.values[TOTAL_ASKED_BPS] = totals.values[TOTAL_DELIVERED_BPS] =
            totals.values[TOTAL_SHORT_BEAMS] = NAN;
    }
    if (totals.traffic || page->figures.open_beams > 0) { /* it is then a ceiling, not a wish */
        totals.values[TOTAL_DEMAND] = NAN;
    }
    html_element(&page->out, "h2", "Totals");
    html_open(&page->out, "dl class=\"figures\"");
    for (int i = 0; i < COUNT_OF(order); i++) {
        if (!isnan(totals.values[order[i]])) {
            add_figure(&page->out, total_name(order[i]),
                       total_text(order[i], totals.values[order[i]]).text);
        }
    }
    if (page->planned) {
        add_figure(&page->out, "method", page->scenario->method);
    }
    html_close(&page->out, "dl");
    if (isnan(parameters->link.availability_percent)) {
        html_element(&page->out, "p", "All figures are for a clear sky.");
    } else {
        html_format(&page->out, "p",
                    "All figures are those of each beam in its own rain fade, which is not "
                    "exceeded for %g %% of the year.",
                    parameters->link.availability_percent);
    }
}

static void add_doubts(Page *page)
{
    const Doubts *doubts = &page->doubts;
    html_element(&page->out, "h2", "Doubts");
    if (doubts->count + doubts->contradiction_count == 0) {
        html_element(&page->out, "p", "The checks of the inputs against one another raise none.");
        return;
    }
    html_open(&page->out, "ul");
    for (int i = 0; i < doubts->contradiction_count; i++) {
        html_format(&page->out, "li class=\"alarm\"", "Contradiction: %s.",
                    doubts->contradictions[i].text);
    }
    for (int i = 0; i < doubts->count; i++) {
        html_format(&page->out, "li", "%s.", doubts->items[i].text);
    }
    html_close(&page->out, "ul");
}

static bool add_difference(Page *page)
{
    const char *named = page->call->arguments[1];
    const int64_t from = page->comparison.revisions[BEFORE];
    Digest digest = {0};
    const bool ok = digest_make(&digest, &page->comparison, BEAMS_LISTED, page->call->error);
    if (is_revision_number(named)) {
        html_format(&page->out, "h2", "Difference from r%" PRId64, from);
    } else {
        html_format(&page->out, "h2", "Difference from %s (r%" PRId64 ")", named, from);
    }
    html_table(&page->out, "table class=\"sides\"", &digest.totals);
    if (table_rows(&digest.changes) > 0) {
        html_table(&page->out, "table class=\"sides\"", &digest.changes);
    } else {
        html_element(&page->out, "p", "Nothing has changed.");
    }
    if (digest.losses.length > 0) {
        html_element(&page->out, "p", digest.losses.bytes);
    }
    digest_free(&digest);
    return ok;
}

static bool add_map(Page *page, const Model *model, MapLayer layer, const char *title)
{
    const Call *call = page->call;
    Contour cell;
    char id[16];
    contour_of_cell(&cell, &page->scenario->parameters);
    snprintf(id, sizeof id, "map%d-", (int)layer);
    const SvgMapStyle style = {
        .title = title,
        .ground = call_choice(call, "projection", (int)call->session->view.projection) ==
                  PROJECTION_GROUND,
        .contour = &cell,
        .layer = layer,
        .beam = -1,
        .id = id};
    html_open(&page->out, "figure class=\"map\"");
    const bool ok =
        svg_map(page->scenario, model, &style, &call->session->job, &page->out, call->error);
    html_close(&page->out, "figure");
    return ok;
}

/* In sheets that each fit a printed page, unless they would be too many to leaf through. */
static bool add_spectrum(Page *page, const Model *model)
{
    const int beams = page->scenario->beam_count;
    const int needed = (beams + SHEET_ROWS - 1) / SHEET_ROWS;
    const int sheets = needed <= MOST_SHEETS ? needed : 1;
    bool *chosen = NEW_ARRAY(bool, beams);
    bool ok = chosen || FAIL_MEMORY(page->call->error);
    html_element(&page->out, "h2", "Spectrum");
    for (int sheet = 0; ok && sheet < sheets; sheet++) {
        char id[24];
        char title[64];
        snprintf(id, sizeof id, "spectrum%d-", sheet);
        snprintf(title, sizeof title, "Beams against frequency, %d of %d", sheet + 1, sheets);
        for (int beam = 0; beam < beams; beam++) {
            chosen[beam] = beam * sheets / beams == sheet;
        }
        const SvgSpectrumStyle style = {
            .title = sheets > 1 ? title : "Beams against frequency",
            .id = id,
            .chosen = chosen,
            .previous = page->call->count > 1 ? &page->comparison.scenarios[BEFORE] : NULL};
        html_open(&page->out, "figure");
        ok = svg_spectrum(page->scenario, model, &style, &page->out, page->call->error);
        html_close(&page->out, "figure");
    }
    free(chosen);
    return ok;
}

static bool add_pictures(Page *page)
{
    const Call *call = page->call;
    const Model *model = call_model(call);
    const bool carriers = page->figures.served > 0;
    const bool has_demand = page->figures.open_beams < page->figures.beams;
    const struct {
        const char *title;
        MapLayer layer;
        bool wanted;
    } maps[] = {
        {"Traffic delivered", LAYER_DELIVERED, carriers && is_traffic(page)},
        {"Demand served", LAYER_LOAD, carriers && has_demand && !is_traffic(page)},
        {carriers ? "Frequency reuse" : "Beams", LAYER_GROUPS, true},
        {"Margin", LAYER_MARGIN, carriers},
        {"Availability", LAYER_AVAILABILITY,
         carriers && !isnan(page->scenario->parameters.link.availability_percent)},
        {"Power", LAYER_POWER,
         carriers && report_has_watts(&page->figures, &page->scenario->parameters)},
    };
    bool ok = model != NULL;
    html_element(&page->out, "h2", "Maps");
    for (int i = 0; ok && i < COUNT_OF(maps); i++) {
        ok = !maps[i].wanted || add_map(page, model, maps[i].layer, maps[i].title);
    }
    return ok && (!carriers || add_spectrum(page, model));
}

static void add_beams(Page *page)
{
    const Parameters *parameters = &page->scenario->parameters;
    Table *table = &page->beams.table;
    char keys[sizeof table->shown];
    snprintf(keys, sizeof keys, "beam %slat lon %s min_sinr_db %s%schannels",
             page->figures.off_beams > 0 ? "off " : "",
             is_traffic(page) ? "asked_mbps delivered_mbps short_mbps carriers"
                              : "demand carriers offered_mbps",
             isnan(page->figures.power_w) ? "" : "power_w ",
             parameters->plan.trim.low_db < parameters->plan.trim.high_db ? "trim_db " : "");
    table_show(table, keys);
    html_element(&page->out, "h2", "Beams");
    html_element(
        &page->out, "p class=\"faint\"",
        "Channels count from 0, and run on into the second polarisation; 0-6/2 is 0, 2, 4 and 6.");
    html_table(&page->out, "table", table);
}

/* What the user has put into the network besides its parameters. */
static void add_inputs(Page *page)
{
    const Scenario *scenario = page->scenario;
    Text *out = &page->out;
    for (Attachment kind = 0; kind < ATTACHMENT_COUNT; kind++) {
        const int count = shared_count(attachment_of(scenario, kind));
        if (count > 0) {
            html_format(out, "li", "Imported %s: %d entr%s.",
                        column_label(attachment_name(kind)).name, count, count == 1 ? "y" : "ies");
        }
    }
    for (BeamField field = 0; field < BEAM_FIELD_COUNT; field++) {
        int count = 0;
        for (int beam = 0; beam < scenario->beam_count; beam++) {
            count += beam_has(&scenario->beams[beam], field);
        }
        if (count > 0 && field != BEAM_TRIM) {
            html_format(out, "li", "The field %s is set in %d of the %d beam%s.",
                        beam_field_name(field), count, scenario->beam_count,
                        plural(scenario->beam_count));
        }
    }
    for (Mark mark = MARK_PINNED; mark <= MARK_BANNED; mark++) {
        long count = 0;
        for (int beam = 0; beam < scenario->beam_count; beam++) {
            count += bits_size(scenario_marks(scenario, beam, mark), scenario->words);
        }
        if (count > 0) {
            html_format(out, "li", "Channels %s, summed over the beams: %ld.", mark_name(mark),
                        count);
        }
    }
}

static void add_assumptions(Page *page)
{
    static const Column columns[] = {{"parameter", 0}, {"value", 0}, {"meaning", 0}};
    const Parameters *parameters = &page->scenario->parameters;
    Result design = {0};
    Table table = {0};
    Text value = {0};
    report_design(&design, parameters);
    table_columns(&table, columns, COUNT_OF(columns));
    for (int i = 0; i < parameter_count(); i++) {
        const Parameter *parameter = parameter_at(i);
        if (parameter_in_use(parameter, parameters)) {
            text_clear(&value);
            parameter_display(parameter, parameters, &value);
            table_text(&table, parameter->name);
            table_text(&table, text_string(&value));
            table_text(&table, parameter->help);
            table.failed |= value.failed;
        }
    }
    html_element(&page->out, "h2", "Assumptions");
    html_open(&page->out, "ul");
    html_lines(&page->out, "li", text_string(&design.message));
    add_inputs(page);
    html_close(&page->out, "ul");
    html_table(&page->out, "table", &table);
    page->out.failed |= result_ran_out_of_memory(&design);
    result_free(&design);
    table_free(&table);
    text_free(&value);
}

static bool compose(Page *page)
{
    add_head(page);
    add_verdict(page);
    add_totals(page);
    add_doubts(page);
    if ((page->call->count > 1 && !add_difference(page)) || !add_pictures(page)) {
        return false;
    }
    add_assumptions(page);
    add_beams(page);
    html_end(&page->out);
    return true;
}

bool report_page_run(Call *call)
{
    const char *name = call->arguments[0];
    Page page = {
        .call = call, .scenario = call->scenario, .planned = scenario_is_planned(call->scenario)};
    if (strcmp(name, "-") != 0) {
        result_text(call->result, "file", name);
        result_say(call->result, "Wrote the report to %s.", name);
    }
    const bool ok = gather(&page) && compose(&page) && call_write(call, name, &page.out);
    if (!page.planned || page.verified.plan_invalid) {
        result_warn(call->result, "%s, and the report says so",
                    page.planned ? "the plan is not valid" : "there is no plan yet");
    }
    result_free(&page.verified);
    result_free(&page.beams);
    comparison_free(&page.comparison);
    text_free(&page.out);
    return ok;
}
