#include "beamplan/commands/groups.h"
#include "beamplan/history/digest.h"
#include "beamplan/shell/history_text.h"
#include "beamplan/shell/render.h"
#include "history_commands.h"

#include <inttypes.h>

static const Option diff_options[] = {
    {"most",
     OPTION_INTEGER,
     {UNIT_NONE, 0, MAX_BEAMS},
     .help = "How many beams that changed in one way are listed by name; more are counted. The "
             "default is 6."},
    {0},
};

/* Appends the two revisions to compare. */
static bool choose(const Call *call, History *history, Revisions *list)
{
    const int64_t present = journal_revision(call->session);
    int64_t parent = present;
    int steps = 1;
    const bool first = call->count > 0
                           ? call_revision(call, history, call->arguments[0], list)
                           : history_walk(history, TOWARDS_ROOT, &parent, &steps, call->error) &&
                                 catalogue_revision(history, parent, list, call->error);
    return first && (call->count > 1 ? call_revision(call, history, call->arguments[1], list)
                                     : catalogue_revision(history, present, list, call->error));
}

/* Returns how many they are. */
static int list_recoloured(const Comparison *comparison, Result *result)
{
    int count = 0;
    result_list(result, "changed");
    for (int i = 0; i < comparison->pair_count; i++) {
        MarkPair marks;
        if (pair_marks(comparison, comparison->pairs[i], MARK_HELD, &marks)) {
            result_list_add(result, "changed", pair_name(comparison, comparison->pairs[i]));
            count++;
        }
    }
    return count;
}

static void answer(const Comparison *comparison, const Digest *digest, Result *result)
{
    const int differences = comparison_tabulate(comparison, &result->table);
    result_integer(result, "from", comparison->revisions[BEFORE]);
    result_integer(result, "to", comparison->revisions[AFTER]);
    const int recoloured = list_recoloured(comparison, result);
    result_integer(result, "differences", differences);
    result->table_in_message = true;
    render_table(&digest->totals, &result->message);
    if (table_rows(&digest->changes) > 0) {
        text_add(&result->message, "\n");
        render_table(&digest->changes, &result->message);
    }
    result_say(result, "From r%" PRId64 " to r%" PRId64 ": %d difference%s, %d beam%s re-coloured.",
               comparison->revisions[BEFORE], comparison->revisions[AFTER], differences,
               plural(differences), recoloured, plural(recoloured));
    if (digest->losses.length > 0) {
        result_say(result, "%s", digest->losses.bytes);
    }
}

static bool diff(Call *call, History *history, Revisions *list)
{
    Comparison comparison = {0};
    Digest digest = {0};
    const bool ok = choose(call, history, list) &&
                    comparison_load(&comparison, history, &list->items[BEFORE], &list->items[AFTER],
                                    call->error) &&
                    digest_make(&digest, &comparison,
                                call_integer(call, "most", DIGEST_BEAMS_LISTED), call->error);
    if (ok) {
        answer(&comparison, &digest, call->result);
    }
    digest_free(&digest);
    comparison_free(&comparison);
    return ok;
}

static bool run_diff(Call *call)
{
    return with_revisions(call, diff);
}

const Command diff_commands[] = {
    {
        .name = "diff",
        .kind = COMMAND_QUERY,
        .run = run_diff,
        .arguments = {{"FROM", ARGUMENT_REVISION, .optional = true},
                      {"TO", ARGUMENT_REVISION, .optional = true}},
        .options = diff_options,
        .summary = "compare two revisions side by side",
        .details = "Gives the totals, and then only what changed: parameters, tables, beams, trims "
                   "and channels. Long lists become counts; JSON and CSV have every difference. "
                   "Each revision is a number or a tag. TO is the present revision unless "
                   "given, and FROM its parent, so 'diff' alone shows what the last step did.",
        .example = "tag before; beam set 30 demand 2; set link.protection 5.5; diff before",
    },
    {0},
};
