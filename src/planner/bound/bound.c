#include "beamplan/planner/bound/bound.h"

#include "beamplan/base/memory.h"
#include "beamplan/model/rules.h"

#include <glpk.h>
#include <setjmp.h>
#include <stdlib.h>

/* Fewer than would solve a vast programme; the prices found by then still prove a bound. */
enum { MOST_PIVOTS = 20000 };

typedef struct {
    const Model *model;
    Cliques cliques;
    int *ceilings;  /* [beam] */
    int *excused;   /* [beam]: pins that break the rules, and so obey no clique */
    double *prices; /* [clique] */
    double *paid;   /* [beam]: the sum of its cliques' prices */
} Programme;

/* The most that a beam could hold with the sky to itself. */
static int ceiling_of(const Model *model, int beam, int excused)
{
    const Parameters *parameters = &model->scenario.parameters;
    int count = excused;
    for (int channel = 0, next = 0; channel < model->field.channels; channel++) {
        bool usable = channel >= next || channel == parameters->band.channels;
        for (int layer = 0; usable && layer < model->field.layers; layer++) {
            usable = model_layer_noise(model, beam, channel, layer) <=
                     model->nsr_limit * (1 + NSR_MARGIN);
        }
        if (usable && !scenario_marked(&model->scenario, beam, MARK_BANNED, channel)) {
            count++;
            next = channel + parameters->plan.guard;
        }
    }
    return int_max(int_min(count, model->demand[beam]), scenario_carriers(&model->scenario, beam));
}

static int sum_over(const Cliques *cliques, int clique, const int *values)
{
    int sum = 0;
    for (int i = 0; i < clique_size(cliques, clique); i++) {
        sum += values[clique_members(cliques, clique)[i]];
    }
    return sum;
}

static int capacity_of(const Programme *programme, int clique)
{
    return programme->model->field.channels +
           sum_over(&programme->cliques, clique, programme->excused);
}

static int excess_of(const Programme *programme, int clique)
{
    return sum_over(&programme->cliques, clique, programme->ceilings) -
           capacity_of(programme, clique);
}

static void solve(const Programme *programme)
{
    const Cliques *cliques = &programme->cliques;
    const int beams = programme->model->scenario.beam_count;
    glp_prob *problem = glp_create_prob();
    glp_set_obj_dir(problem, GLP_MAX);
    glp_add_cols(problem, beams);
    for (int beam = 0; beam < beams; beam++) {
        glp_set_col_bnds(problem, beam + 1, programme->ceilings[beam] > 0 ? GLP_DB : GLP_FX, 0,
                         programme->ceilings[beam]);
        glp_set_col_stat(problem, beam + 1, GLP_NU); /* all prices zero: already a proof */
        glp_set_obj_coef(problem, beam + 1, 1);
    }
    for (int clique = 0; clique < cliques->count; clique++) {
        int columns[MAX_CLIQUE + 1] = {0};
        double ones[MAX_CLIQUE + 1] = {0};
        if (excess_of(programme, clique) <= 0) {
            continue;
        }
        for (int i = 0; i < clique_size(cliques, clique); i++) {
            columns[i + 1] = clique_members(cliques, clique)[i] + 1;
            ones[i + 1] = 1;
        }
        const int row = glp_add_rows(problem, 1);
        glp_set_row_bnds(problem, row, GLP_UP, 0, capacity_of(programme, clique));
        glp_set_mat_row(problem, row, clique_size(cliques, clique), columns, ones);
    }
    glp_smcp options;
    glp_init_smcp(&options);
    options.msg_lev = GLP_MSG_OFF;
    options.meth = GLP_DUAL;
    options.it_lim = MOST_PIVOTS;
    if (glp_get_num_rows(problem) > 0) {
        glp_simplex(problem, &options);
    }
    for (int clique = 0, row = 0; clique < cliques->count; clique++) {
        programme->prices[clique] =
            excess_of(programme, clique) > 0 ? fmax(glp_get_row_dual(problem, ++row), 0) : 0;
    }
}

static void escape(void *target)
{
    longjmp(*(jmp_buf *)target, 1);
}

static int swallow(void *context, const char *text)
{
    (void)context, (void)text;
    return 1;
}

/* Left to itself, GLPK prints and aborts when memory runs out. */
static bool solve_safely(const Programme *programme, Error *error)
{
    jmp_buf target;
    if (glp_init_env() > 1) {
        return FAIL_MEMORY(error);
    }
    glp_term_hook(swallow, NULL);
    glp_error_hook(escape, &target);
    if (setjmp(target) != 0) {
        glp_free_env();
        return FAIL_MEMORY(error);
    }
    solve(programme);
    glp_free_env();
    return true;
}

/* Weak duality: the channels of each clique at its price, and each beam's ceiling at what is left.
 */
static int proven_carriers(const Programme *programme)
{
    const Cliques *cliques = &programme->cliques;
    double total = 0;
    for (int clique = 0; clique < cliques->count; clique++) {
        total += programme->prices[clique] * capacity_of(programme, clique);
        for (int i = 0; i < clique_size(cliques, clique); i++) {
            programme->paid[clique_members(cliques, clique)[i]] += programme->prices[clique];
        }
    }
    for (int beam = 0; beam < programme->model->scenario.beam_count; beam++) {
        total += programme->ceilings[beam] * fmax(1 - programme->paid[beam], 0);
    }
    return (int)floor(total * (1 + 1e-9));
}

static void find_limits(const Programme *programme, Bounds *bounds)
{
    const Model *model = programme->model;
    const Cliques *cliques = &programme->cliques;
    int worst = 0;
    bounds->share = 1;
    for (int beam = 0; beam < model->scenario.beam_count; beam++) {
        bounds->share =
            model->demand[beam] > 0
                ? fmin(bounds->share, (double)programme->ceilings[beam] / model->demand[beam])
                : bounds->share;
    }
    for (int clique = 0; clique < cliques->count; clique++) {
        const int demand = sum_over(cliques, clique, model->demand);
        bounds->share = fmin(bounds->share, (double)capacity_of(programme, clique) / demand);
        if (excess_of(programme, clique) > worst) {
            worst = excess_of(programme, clique);
            bounds->bottleneck =
                (Bottleneck){.count = clique_size(cliques, clique), .demand = demand};
            for (int i = 0; i < bounds->bottleneck.count; i++) {
                bounds->bottleneck.beams[i] = clique_members(cliques, clique)[i];
            }
        }
    }
}

bool bound_carriers(Bounds *bounds, const Model *model, const Conflicts *conflicts, Error *error)
{
    const int beams = model->scenario.beam_count;
    Programme programme = {.model = model};
    bool ok = cliques_find(&programme.cliques, model, conflicts, 1, error);
    programme.ceilings = NEW_ARRAY(int, beams);
    programme.excused = NEW_ARRAY(int, beams);
    programme.prices = NEW_ARRAY(double, programme.cliques.count);
    programme.paid = NEW_ARRAY(double, beams);
    ok = ok && ((programme.ceilings && programme.excused && programme.prices && programme.paid) ||
                FAIL_MEMORY(error));
    for (int beam = 0; ok && beam < beams; beam++) {
        FOR_EACH_CARRIER (channel, &model->scenario, beam) {
            programme.excused[beam] += rules_fault(model, beam, channel).rule != RULE_NONE;
        }
        programme.ceilings[beam] = ceiling_of(model, beam, programme.excused[beam]);
    }
    ok = ok && solve_safely(&programme, error);
    if (ok) {
        bounds->carriers = proven_carriers(&programme);
        find_limits(&programme, bounds);
    }
    cliques_free(&programme.cliques);
    free(programme.ceilings);
    free(programme.excused);
    free(programme.prices);
    free(programme.paid);
    return ok;
}
