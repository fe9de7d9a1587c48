#include "beamplan/planner/bound/cliques.h"

#include "beamplan/base/memory.h"

#include <stdlib.h>

enum {
    MOST_RIVALS = MAX_CLIQUE - 1,
    MOST_CLIQUES_OF_BEAM = 48,
    MOST_STEPS_OF_BEAM = 4000,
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
} Search;

static void record(Search *search, uint64_t chosen)
{
    Cliques *cliques = search->cliques;
    int end = cliques->starts[cliques->count];
    int *members =
        array_grow(cliques->members, &cliques->member_capacity, end + MAX_CLIQUE, sizeof *members);
    cliques->members = members ? members : cliques->members;
    int *starts =
        array_grow(cliques->starts, &cliques->start_capacity, cliques->count + 2, sizeof *starts);
    cliques->starts = starts ? starts : cliques->starts;
    if (!members || !starts) {
        search->out_of_memory = true;
        return;
    }
    members[end++] = search->beam;
    for (; chosen; chosen &= chosen - 1) {
        members[end++] = search->rivals[__builtin_ctzll(chosen)];
    }
    starts[++cliques->count] = end;
    search->cliques_left--;
}

/* Bron and Kerbosch, "Finding all cliques of an undirected graph", with a pivot. */
static void extend(Search *search, uint64_t chosen, uint64_t candidates, uint64_t done)
{
    if (!candidates) {
        if (!done) {
            record(search, chosen);
        }
        return;
    }
    uint64_t covered = 0;
    for (uint64_t rest = candidates | done; rest; rest &= rest - 1) {
        const uint64_t reached = search->adjacent[__builtin_ctzll(rest)] & candidates;
        covered = __builtin_popcountll(reached) > __builtin_popcountll(covered) ? reached : covered;
    }
    for (uint64_t rest = candidates & ~covered;
         rest && search->cliques_left > 0 && search->steps_left-- > 0; rest &= rest - 1) {
        const uint64_t bit = rest & -rest;
        const uint64_t adjacent = search->adjacent[__builtin_ctzll(rest)];
        extend(search, chosen | bit, candidates & adjacent, done & adjacent);
        candidates &= ~bit;
        done |= bit;
    }
}

/* Each clique is found from its first beam; so where there are too many rivals, the later count. */
static void gather_rivals(Search *search, const Model *model, const Conflicts *conflicts,
                          int separation)
{
    for (int later = 1; later >= 0; later--) {
        FOR_EACH_CONFLICT (conflict, conflicts, search->beam) {
            if ((conflict->beam > search->beam) == later && conflict->separation >= separation &&
                model->demand[conflict->beam] > 0 && search->rival_count < MOST_RIVALS) {
                search->rivals[search->rival_count++] = conflict->beam;
            }
        }
    }
    for (int a = 0; a < search->rival_count; a++) {
        for (int b = 0; b < a; b++) {
            if (conflicts_separation(conflicts, search->rivals[a], search->rivals[b]) >=
                separation) {
                search->adjacent[a] |= (uint64_t)1 << b;
                search->adjacent[b] |= (uint64_t)1 << a;
            }
        }
    }
}

bool cliques_find(Cliques *cliques, const Model *model, const Conflicts *conflicts, int separation,
                  Error *error)
{
    *cliques = (Cliques){.starts = NEW_ARRAY(int, 1), .start_capacity = 1};
    bool ok = cliques->starts != NULL;
    for (int beam = 0; ok && beam < model->scenario.beam_count; beam++) {
        Search search = {.cliques = cliques,
                         .beam = beam,
                         .cliques_left = MOST_CLIQUES_OF_BEAM,
                         .steps_left = MOST_STEPS_OF_BEAM};
        uint64_t later = 0;
        uint64_t earlier = 0;
        if (model->demand[beam] == 0) {
            continue;
        }
        gather_rivals(&search, model, conflicts, separation);
        for (int i = 0; i < search.rival_count; i++) {
            *(search.rivals[i] > beam ? &later : &earlier) |= (uint64_t)1 << i;
        }
        extend(&search, 0, later, earlier);
        ok = !search.out_of_memory;
    }
    return ok || FAIL_MEMORY(error);
}

void cliques_free(Cliques *cliques)
{
    free(cliques->members);
    free(cliques->starts);
    *cliques = (Cliques){0};
}
