#include "change.h"

#include "beamplan/base/memory.h"
#include "beamplan/shell/report.h"

#include <stdlib.h>

enum { NAMES_SHOWN = 8 };

static bool same_channels(const Scenario *a, int a_beam, const Scenario *b, int b_beam)
{
    const int common = int_min(a->words, b->words);
    const BitWord *left = scenario_marks(a, a_beam, MARK_HELD);
    const BitWord *right = scenario_marks(b, b_beam, MARK_HELD);
    return bits_equal(left, right, common) && bits_next(left, a->words, common * WORD_BITS) < 0 &&
           bits_next(right, b->words, common * WORD_BITS) < 0;
}

static void note(NameList *list, Result *result, const char *key, const char *name)
{
    result_list_add(result, key, name);
    if (++list->count <= NAMES_SHOWN) {
        text_format(&list->names, "%s%s", list->count > 1 ? ", " : "", name);
    } else if (list->count == NAMES_SHOWN + 1) {
        text_add(&list->names, ", ...");
    }
    result->out_of_memory |= list->names.failed;
}

/* `earlier` is the beam's index in `old`, or -1. */
static void compare_beam(PlanChange *change, const Scenario *old, int earlier, const Scenario *next,
                         int beam, bool wants_carriers, Result *result)
{
    const Beam *own = &next->beams[beam];
    const bool empty = bits_next(scenario_marks(next, beam, MARK_HELD), next->words, 0) < 0;
    const bool starved = empty && wants_carriers && !beam_is_off(own);
    const double old_trim_db = earlier < 0 ? 0 : beam_value(&old->beams[earlier], BEAM_TRIM);
    change->recoloured[beam] = earlier < 0 ? !empty : !same_channels(old, earlier, next, beam);
    change->starved += starved;
    if (change->recoloured[beam]) {
        note(&change->changed, result, "changed", own->name);
    }
    if (change->recoloured[beam] && starved) {
        note(&change->emptied, result, "emptied", own->name);
    }
    if (beam_value(own, BEAM_TRIM) != old_trim_db) {
        note(&change->retrimmed, result, "retrimmed", own->name);
    }
}

bool change_find(PlanChange *change, const Scenario *old, const Scenario *next,
                 const Demand *demands, Result *result)
{
    bool *kept = NEW_ARRAY(bool, old->beam_count);
    change->recoloured = NEW_ARRAY(bool, next->beam_count);
    if (!kept || !change->recoloured) {
        free(kept);
        return FAIL_MEMORY(&result->error);
    }
    result_list(result, "changed");
    result_list(result, "retrimmed");
    result_list(result, "emptied");
    for (int beam = 0, likely = 0; beam < next->beam_count; beam++) {
        const int earlier = scenario_find_near(old, next->beams[beam].name, likely);
        if (earlier >= 0) {
            kept[earlier] = true;
            likely = earlier + 1;
        }
        compare_beam(change, old, earlier, next, beam, demands[beam].carriers > 0, result);
    }
    for (int beam = 0; beam < old->beam_count; beam++) {
        if (!kept[beam] && scenario_carriers(old, beam) > 0) {
            note(&change->changed, result, "changed", old->beams[beam].name);
        }
    }
    free(kept);
    return true;
}

void change_free(PlanChange *change)
{
    free(change->recoloured);
    text_free(&change->changed.names);
    text_free(&change->retrimmed.names);
    text_free(&change->emptied.names);
    *change = (PlanChange){0};
}

static void add_beams(const PlanChange *change, Text *line)
{
    const NameList *changed = &change->changed;
    if (changed->count == 0) {
        text_add(line, "No beam re-coloured");
    } else {
        text_format(line, "Re-coloured %d beam%s (%s)", changed->count, plural(changed->count),
                    text_string(&changed->names));
    }
    if (change->retrimmed.count > 0) {
        text_format(line, "; re-trimmed %d (%s)", change->retrimmed.count,
                    text_string(&change->retrimmed.names));
    }
    if (change->emptied.count == 1) {
        text_format(line, "; beam %s lost every carrier", text_string(&change->emptied.names));
    } else if (change->emptied.count > 1) {
        text_format(line, "; %d lost every carrier (%s)", change->emptied.count,
                    text_string(&change->emptied.names));
    }
}

static void add_rate_change(Text *line, double change_bps)
{
    if (change_bps != 0) {
        text_format(line, " (%s%s)", change_bps > 0 ? "+" : "",
                    si_text(change_bps, 3, "bit/s").text);
    }
}

static void add_totals(const PlanChange *change, const Parameters *parameters, Text *line)
{
    const Figures *before = &change->before;
    const Figures *after = &change->after;
    const bool traffic = figures_are_traffic(after, parameters);
    const double sinr_change_db = after->min_sinr_db - before->min_sinr_db;
    if (traffic) {
        text_add(line, "Delivered ");
        report_delivered(after, line);
        add_rate_change(line, round(after->delivered_bps - before->delivered_bps));
        report_fade(parameters, line);
        report_short(after, line);
        text_format(line, "; %d carrier%s", after->served, plural(after->served));
    } else {
        text_format(line, "Served %d", after->served);
    }
    if (after->served != before->served) {
        text_format(line, " (%+d)", after->served - before->served);
    }
    if (!traffic) {
        text_format(line, ", %s", si_text(after->rate_bps, 4, "bit/s").text);
        add_rate_change(line, round(after->rate_bps - before->rate_bps));
        report_fade(parameters, line);
    }
    if (report_has_watts(after, parameters)) {
        text_add(line, ", ");
        report_watts(after, parameters, line);
    }
    if (after->served > 0) {
        text_format(line, ", worst SINR %.2f dB", after->min_sinr_db);
    }
    if (fabs(sinr_change_db) >= 0.005) {
        text_format(line, " (%+.2f)", sinr_change_db);
    }
    if (!traffic && after->unmet > 0) {
        text_format(line, "; %d unmet", after->unmet);
    }
}

void change_say(const PlanChange *change, const Parameters *parameters, Result *result)
{
    const Figures *before = &change->before;
    const Figures *after = &change->after;
    Text line = {0};
    add_beams(change, &line);
    text_add(&line, ". ");
    add_totals(change, parameters, &line);
    if (change->starved > 0) {
        text_format(&line, "; %d beam%s with no carrier", change->starved, plural(change->starved));
    }
    if (after->off_beams > 0) {
        text_format(&line, "; %d beam%s off", after->off_beams, plural(after->off_beams));
    }
    result_say(result, "%s%s.", text_string(&line), after->violations > 0 ? "; NOT VALID" : "");
    result->out_of_memory |= line.failed;
    text_free(&line);
    result_integer(result, "served_change", after->served - before->served);
    result_integer(result, "unmet", after->unmet);
    result_integer(result, "starved", after->starved);
    result_real(result, "rate_bps", after->rate_bps);
    result_real(result, "rate_change_bps", round(after->rate_bps - before->rate_bps));
    result_real(result, "delivered_change_bps",
                round(after->delivered_bps - before->delivered_bps));
    result_real(result, "min_sinr_db", after->min_sinr_db);
    result_integer(result, "violations", after->violations);
}

void change_say_parameters(const Parameters *old, const Parameters *next, Result *result)
{
    Text followed = {0};
    for (int i = 0; i < parameter_count(); i++) {
        const Parameter *parameter = parameter_at(i);
        if (parameter_equal(parameter, old, next)) {
            continue;
        }
        const bool follows =
            parameter_is_derived(parameter, old) && parameter_is_derived(parameter, next);
        if (follows && parameter_in_use(parameter, next)) {
            text_format(&followed, "%s%s ", followed.length ? ", " : "", parameter->name);
            parameter_display_figure(parameter, next, &followed);
        } else if (!follows && !parameter_in_use(parameter, next)) {
            result_say(result, "%s bears on the plan only when %s.", parameter->name,
                       parameter->use->when);
        }
    }
    if (followed.length > 0) {
        result_say(result, "Following it: %s.", text_string(&followed));
    }
    result->out_of_memory |= followed.failed;
    text_free(&followed);
}
