#include "beamplan/planner/published/regular.h"

#include "beamplan/base/memory.h"
#include "beamplan/model/ring.h"
#include "beamplan/model/rules.h"
#include "beamplan/network/colours.h"
#include "beamplan/planner/published/blocks.h"
#include "thinning.h"

#include <stdlib.h>
#include <string.h>

/* Sizes beyond the ring are tried this far. */
enum { LARGEST_BEYOND = 49 };

typedef struct {
    Model *model;
    const Job *job;
    Error *error;
    Scenario start;
    Lattice lattice;
    double reach_rad; /* the mean of the beams' */
    int *colours;     /* [beam], for the size last tried */
    int size;
} Regular;

static bool regular_init(Regular *regular, Model *model, const Job *job, Error *error)
{
    const int beams = model->scenario.beam_count;
    *regular =
        (Regular){.model = model, .job = job, .error = error, .colours = NEW_ARRAY(int, beams)};
    if (!regular->colours) {
        return FAIL_MEMORY(error);
    }
    for (int beam = 0; beam < beams; beam++) {
        regular->reach_rad += ring_reach_rad(&model->payload, beam) / beams;
    }
    return scenario_copy(&regular->start, &model->scenario, error) &&
           lattice_fit(&regular->lattice, model, error);
}

static void regular_free(Regular *regular)
{
    scenario_free(&regular->start);
    lattice_free(&regular->lattice);
    free(regular->colours);
}

/* Colours are numbered as they first appear in the list of beams. */
static void colour(Regular *regular, int size)
{
    int classes[MAX_CLUSTER];
    int known = 0;
    Cluster cluster = {1, 0};
    cluster_of_size(size, &cluster);
    regular->size = size;
    for (int beam = 0; beam < regular->start.beam_count; beam++) {
        const int class = cluster_class(cluster, regular->lattice.sites[beam]);
        int at = 0;
        while (at < known && classes[at] != class) {
            at++;
        }
        classes[at] = class;
        known = int_max(known, at + 1);
        regular->colours[beam] = at;
    }
}

static void channels_of(const Regular *regular, int beam, BitWord *set)
{
    const Parameters *parameters = &regular->start.parameters;
    for (int channel = 0; channel < channel_count(parameters); channel++) {
        bits_put(set, channel,
                 colour_has_channel(parameters, regular->size, regular->colours[beam], channel));
    }
}

static bool in_ring(const Regular *regular, int size, double *kvv)
{
    *kvv =
        ring_kvv(sqrt(size) * regular->lattice.pitch_rad, regular->reach_rad, regular->reach_rad);
    return ring_admits(&regular->start.parameters, *kvv);
}

static void lift_budgets(Scenario *scenario)
{
    scenario->parameters.payload.power_w = scenario->parameters.payload.beam_power_w = NAN;
}

/* Leaves the fully loaded plan in the model. */
static bool try_size(Regular *regular, int size, ClusterTrial *trial)
{
    Model *model = regular->model;
    Scenario loaded = {0};
    bool ok = scenario_copy(&loaded, &regular->start, regular->error);
    colour(regular, size);
    for (int beam = 0; ok && beam < loaded.beam_count; beam++) {
        memset(scenario_marks(&loaded, beam, MARK_HELD), 0,
               MARK_COUNT * (size_t)loaded.words * sizeof(BitWord));
        channels_of(regular, beam, scenario_marks(&loaded, beam, MARK_HELD));
        for (BeamField field = 0; field < BEAM_FIELD_COUNT; field++) {
            if (field == BEAM_TRIM || beam_field_spec(field)->bearing == BEARS_ON_DEMAND) {
                loaded.beams[beam].fields[field] = NAN;
            }
        }
    }
    lift_budgets(&loaded);
    ok = ok && model_sync(model, &loaded, regular->job, regular->error);
    scenario_free(&loaded);
    if (ok) {
        *trial = (ClusterTrial){.size = size, .figures = figures_of_plan(model)};
        trial->in_ring = in_ring(regular, size, &trial->kvv);
        trial->valid = figures_plan_faults(&trial->figures) == 0 &&
                       trial->figures.min_sinr_db >= -to_db(model_safe_nsr(model));
    }
    return ok;
}

/* The smallest valid size inside the ring, or outside it; 0 if there is none. */
static bool find_size(Regular *regular, bool inside, int *found)
{
    *found = 0;
    for (int size = 1; *found == 0 && size <= (inside ? MAX_CLUSTER : LARGEST_BEYOND); size++) {
        Cluster cluster;
        ClusterTrial trial;
        double kvv;
        if (cluster_of_size(size, &cluster) && in_ring(regular, size, &kvv) == inside) {
            if (!try_size(regular, size, &trial)) {
                return false;
            }
            *found = trial.valid ? size : 0;
        }
    }
    return true;
}

static bool choose_size(Regular *regular, RegularChoice *choice)
{
    if (!find_size(regular, true, &choice->size)) {
        return false;
    }
    choice->beyond_ring = choice->size == 0;
    if (choice->beyond_ring && !find_size(regular, false, &choice->size)) {
        return false;
    }
    return choice->size > 0 || FAIL(regular->error,
                                    "no cluster size up to %d gives a valid plan at full load; "
                                    "'clusters' shows how near each comes",
                                    LARGEST_BEYOND);
}

/* The beam takes the lowest channels of its colour, up to its demand. With `check_each`, `plan` is
 * the model's own. */
static void deal_beam(const Regular *regular, Scenario *plan, int beam, bool check_each)
{
    Model *model = regular->model;
    const Parameters *parameters = &plan->parameters;
    BitWord set[MAX_CHANNEL_WORDS] = {0};
    channels_of(regular, beam, set);
    if (check_each && parameters->plan.blocks > 0) {
        blocks_take(model, beam, set, model->demand[beam]);
        return;
    }
    int wanted = model->demand[beam] - scenario_carriers(plan, beam);
    for (int i = 0; wanted > 0 && i < channel_count(parameters); i++) {
        const int channel = i % parameters->band.polarisations * parameters->band.channels +
                            i / parameters->band.polarisations;
        if (!bits_has(set, channel) || scenario_marked(plan, beam, MARK_HELD, channel) ||
            scenario_marked(plan, beam, MARK_BANNED, channel) ||
            (check_each && rules_admit(model, beam, channel).rule != RULE_NONE)) {
            continue;
        }
        if (check_each) {
            model_add(model, beam, channel);
        } else {
            bits_put(scenario_marks(plan, beam, MARK_HELD), channel, true);
        }
        wanted--;
    }
}

/* A part of a valid plan is valid, so carriers need checking only under a forced size that is not,
 * beside pins, or where a ban may cut a block in two. */
static bool needs_checking(const Scenario *start)
{
    bool needs = false;
    for (int beam = 0; beam < start->beam_count; beam++) {
        needs |= scenario_carriers(start, beam) > 0 ||
                 (start->parameters.plan.blocks > 0 &&
                  bits_size(scenario_marks(start, beam, MARK_BANNED), start->words) > 0);
    }
    return needs;
}

/* The budgets come last, or the first beams in the list would spend them. */
static bool deal(Regular *regular, bool invalid, int *unpowered)
{
    Model *model = regular->model;
    Scenario *plan = &regular->start;
    const Parameters parameters = plan->parameters;
    const bool check_each = invalid || needs_checking(plan);
    lift_budgets(plan);
    if (!model_sync(model, plan, regular->job, regular->error)) {
        return false;
    }
    for (int beam = 0; beam < plan->beam_count; beam++) {
        deal_beam(regular, check_each ? &model->scenario : plan, beam, check_each);
        if (check_each && !job_continue(regular->job, "planning", (beam + 1.0) / plan->beam_count,
                                        regular->error)) {
            return false;
        }
    }
    if (check_each && !scenario_copy(plan, &model->scenario, regular->error)) {
        return false;
    }
    plan->parameters = parameters;
    return thin_to_budgets(plan, model, unpowered, regular->error) &&
           model_sync(model, plan, regular->job, regular->error);
}

bool regular_plan(Model *model, int size, RegularChoice *choice, const Job *job, Error *error)
{
    Cluster shape;
    if (size > 0 && !cluster_of_size(size, &shape)) {
        return FAIL(error, "%d is no cluster size; they are 1, 3, 4, 7, 9, 12, 13, 16, 19, 21...",
                    size);
    }
    Regular regular;
    ClusterTrial trial = {.valid = true};
    *choice = (RegularChoice){.size = size};
    const bool ok = regular_init(&regular, model, job, error) &&
                    (size > 0 ? try_size(&regular, size, &trial) : choose_size(&regular, choice)) &&
                    deal(&regular, !trial.valid, &choice->unpowered);
    if (ok) {
        in_ring(&regular, choice->size, &choice->kvv);
        choice->thinned = !trial.valid;
    }
    regular_free(&regular);
    return ok;
}

bool regular_survey(Model *model, int largest, ClusterTrial *trials, int *count, const Job *job,
                    Error *error)
{
    Regular regular;
    bool ok = regular_init(&regular, model, job, error);
    *count = 0;
    for (int size = 1; ok && size <= largest; size++) {
        Cluster cluster;
        if (cluster_of_size(size, &cluster)) {
            ok = try_size(&regular, size, &trials[(*count)++]) &&
                 job_continue(job, "clusters", (double)size / largest, error);
        }
    }
    regular_free(&regular);
    return ok;
}
