#include "beamplan/planner/bound/cliques.h"

#include "beamplan/base/memory.h"

#include <stdlib.h>

enum {
    MOST_RIVALS = MAX_CLIQUE - 1,
    /* Caps on the work in a dense network, set by judgement. Where only adjacent beams conflict, a
     * beam is in six cliques. */
    MOST_CLIQUES_OF_BEAM = 48,
    MOST_STEPS_OF_BEAM = 4000,
    BEAMS_BETWEEN_POLLS = 64,
};

/* The search round one beam, with its rivals numbered so that a set of them is one word. */
typedef struct {
    Cliques *cliques;
    int beam;
    int rivals[MOST_RIVALS];
    uint64_t adjacent[MOST_RIVALS];
    int rival_count;
    int cliques_left;
    int steps_left;
    bool out_of_memory;
} CliqueFinder;

static void record(CliqueFinder *finder, uint64_t chosen)
{
    Cliques *cliques = finder->cliques;
    int end = cliques->starts[cliques->count];
    int *members =
        array_grow(cliques->members, &cliques->member_capacity, end + MAX_CLIQUE, sizeof *members);
    cliques->members = members ? members : cliques->members;
    int *starts =
        array_grow(cliques->starts, &cliques->start_capacity, cliques->count + 2, sizeof *starts);
    cliques->starts = starts ? starts : cliques->starts;
    if (!members || !starts) {
        finder->out_of_memory = true;
        return;
    }
    members[end++] = finder->beam;
    for (; chosen; chosen &= chosen - 1) {
        members[end++] = finder->rivals[__builtin_ctzll(chosen)];
    }
    starts[++cliques->count] = end;
    finder->cliques_left--;
}

/* Bron and Kerbosch, "Finding all cliques of an undirected graph", with a pivot. */
static void extend(CliqueFinder *finder, uint64_t chosen, uint64_t candidates, uint64_t done)
{
    if (!candidates) {
        if (!done) {
            record(finder, chosen);
        }
        return;
    }
    uint64_t covered = 0;
    for (uint64_t rest = candidates | done; rest; rest &= rest - 1) {
        const uint64_t reached = finder->adjacent[__builtin_ctzll(rest)] & candidates;
        covered = __builtin_popcountll(reached) > __builtin_popcountll(covered) ? reached : covered;
    }
    for (uint64_t rest = candidates & ~covered;
         rest && finder->cliques_left > 0 && finder->steps_left-- > 0; rest &= rest - 1) {
        const uint64_t bit = rest & -rest;
        const uint64_t adjacent = finder->adjacent[__builtin_ctzll(rest)];
        extend(finder, chosen | bit, candidates & adjacent, done & adjacent);
        candidates &= ~bit;
        done |= bit;
    }
}

/* Each clique is found from its first beam; so where there are too many rivals, the later count. */
static void gather_rivals(CliqueFinder *finder, const Model *model, const Conflicts *conflicts,
                          int separation)
{
    for (int later = 1; later >= 0; later--) {
        FOR_EACH_CONFLICT (conflict, conflicts, finder->beam) {
            if ((conflict->beam > finder->beam) == later && conflict->separation >= separation &&
                model->demand[conflict->beam] > 0 && finder->rival_count < MOST_RIVALS) {
                finder->rivals[finder->rival_count++] = conflict->beam;
            }
        }
    }
    for (int a = 0; a < finder->rival_count; a++) {
        for (int b = 0; b < a; b++) {
            if (conflicts_separation(conflicts, finder->rivals[a], finder->rivals[b]) >=
                separation) {
                finder->adjacent[a] |= (uint64_t)1 << b;
                finder->adjacent[b] |= (uint64_t)1 << a;
            }
        }
    }
}

bool cliques_find(Cliques *cliques, const Model *model, const Conflicts *conflicts, int separation,
                  const Job *job, Error *error)
{
    *cliques = (Cliques){.starts = NEW_ARRAY(int, 1), .start_capacity = 1};
    bool ok = cliques->starts || FAIL_MEMORY(error);
    for (int beam = 0; ok && beam < model->scenario.beam_count; beam++) {
        CliqueFinder finder = {.cliques = cliques,
                               .beam = beam,
                               .cliques_left = MOST_CLIQUES_OF_BEAM,
                               .steps_left = MOST_STEPS_OF_BEAM};
        uint64_t later = 0;
        uint64_t earlier = 0;
        if (model->demand[beam] == 0) {
            continue;
        }
        gather_rivals(&finder, model, conflicts, separation);
        for (int i = 0; i < finder.rival_count; i++) {
            *(finder.rivals[i] > beam ? &later : &earlier) |= (uint64_t)1 << i;
        }
        extend(&finder, 0, later, earlier);
        ok = (!finder.out_of_memory || FAIL_MEMORY(error)) &&
             (beam % BEAMS_BETWEEN_POLLS != 0 ||
              job_continue(job, "bounding", (double)beam / model->scenario.beam_count, error));
    }
    return ok;
}

void cliques_free(Cliques *cliques)
{
    free(cliques->members);
    free(cliques->starts);
    *cliques = (Cliques){0};
}
