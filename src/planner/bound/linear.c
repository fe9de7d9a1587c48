#include "beamplan/planner/bound/linear.h"

#include "beamplan/base/memory.h"

#include <assert.h>
#include <glpk.h>
#include <math.h>
#include <setjmp.h>
#include <stdlib.h>

enum { POLL_MS = 50 };

typedef enum { SOLVER_RUNNING, SOLVER_FAILED, SOLVER_INTERRUPTED } SolverExit;

typedef struct {
    Linear *linear;
    int most_pivots;
    const Job *job;
    Error *error;
    int *columns;    /* [1 + variable]: one limit's terms, counted from 1 as GLPK wants them */
    double *numbers; /* the same for their coefficients; afterwards, what each variable pays */
    jmp_buf escape;
} Solver;

void linear_add_variable(Linear *linear, double gain, double most)
{
    assert(isfinite(gain) && isfinite(most) && most >= 0);
    LinearVariable *variables = array_grow(linear->variables, &linear->variable_room,
                                           linear->variable_count + 1, sizeof *variables);
    linear->out_of_memory |= !variables;
    if (variables) {
        linear->variables = variables;
        variables[linear->variable_count++] = (LinearVariable){.gain = gain, .most = most};
    }
}

void linear_add_limit(Linear *linear, double capacity)
{
    LinearLimit *limits =
        array_grow(linear->limits, &linear->limit_room, linear->limit_count + 1, sizeof *limits);
    linear->out_of_memory |= !limits;
    if (limits) {
        linear->limits = limits;
        limits[linear->limit_count++] =
            (LinearLimit){.capacity = capacity, .end = linear->term_count};
    }
}

void linear_add_term(Linear *linear, int variable, double coefficient)
{
    LinearTerm *terms = linear->out_of_memory ? NULL
                                              : array_grow(linear->terms, &linear->term_room,
                                                           linear->term_count + 1, sizeof *terms);
    linear->out_of_memory = !terms;
    if (terms) {
        assert(linear->limit_count > 0 && variable < linear->variable_count);
        linear->terms = terms;
        terms[linear->term_count++] = (LinearTerm){variable, coefficient};
        linear->limits[linear->limit_count - 1].end = linear->term_count;
    }
}

void linear_free(Linear *linear)
{
    free(linear->variables);
    free(linear->limits);
    free(linear->terms);
    *linear = (Linear){0};
}

static void state_problem(const Solver *solver, glp_prob *problem)
{
    const Linear *linear = solver->linear;
    glp_set_obj_dir(problem, GLP_MAX);
    glp_add_cols(problem, linear->variable_count);
    for (int i = 0; i < linear->variable_count; i++) {
        const LinearVariable *variable = &linear->variables[i];
        glp_set_col_bnds(problem, i + 1, variable->most > 0 ? GLP_DB : GLP_FX, 0, variable->most);
        /* The best choice while all prices are zero, which is where the dual method starts. */
        glp_set_col_stat(problem, i + 1, variable->gain > 0 ? GLP_NU : GLP_NL);
        glp_set_obj_coef(problem, i + 1, variable->gain);
    }
    glp_add_rows(problem, linear->limit_count);
    for (int i = 0, term = 0; i < linear->limit_count; i++) {
        int count = 0;
        for (; term < linear->limits[i].end; term++) {
            solver->columns[++count] = linear->terms[term].variable + 1;
            solver->numbers[count] = linear->terms[term].coefficient;
        }
        glp_set_row_bnds(problem, i + 1, GLP_UP, 0, linear->limits[i].capacity);
        glp_set_mat_row(problem, i + 1, count, solver->columns, solver->numbers);
    }
}

static void run_simplex(const Solver *solver)
{
    Linear *linear = solver->linear;
    glp_prob *problem = glp_create_prob();
    glp_smcp options;
    state_problem(solver, problem);
    glp_init_smcp(&options);
    options.meth = GLP_DUAL;
    options.it_lim = solver->most_pivots;
    options.msg_lev = GLP_MSG_ON;
    options.out_frq = POLL_MS;
    linear->optimal = glp_simplex(problem, &options) == 0 && glp_get_status(problem) == GLP_OPT;
    for (int i = 0; i < linear->variable_count; i++) {
        linear->variables[i].value = glp_get_col_prim(problem, i + 1);
    }
    for (int i = 0; i < linear->limit_count; i++) {
        linear->limits[i].price = fmax(glp_get_row_dual(problem, i + 1), 0);
    }
}

static void on_error(void *context)
{
    longjmp(((Solver *)context)->escape, SOLVER_FAILED);
}

/* The simplex method has no callback, but it reports its progress as often as it is asked to. That
 * leaves its pivots as they are, where solving in slices of time would not. */
static int on_output(void *context, const char *text)
{
    (void)text;
    Solver *solver = context;
    if (!job_continue(solver->job, "bounding", 0, solver->error)) {
        longjmp(solver->escape, SOLVER_INTERRUPTED);
    }
    return 1; /* print nothing */
}

/* Freeing GLPK's environment frees all that it holds, wherever it was stopped. */
static bool run_contained(Solver *solver)
{
    if (glp_init_env() > 1) {
        return FAIL_MEMORY(solver->error);
    }
    glp_term_hook(on_output, solver);
    glp_error_hook(on_error, solver);
    switch (setjmp(solver->escape)) {
    case SOLVER_RUNNING:
        run_simplex(solver);
        glp_free_env();
        return true;
    case SOLVER_INTERRUPTED:
        glp_free_env();
        return false;
    default:
        glp_free_env();
        return FAIL_MEMORY(solver->error);
    }
}

/* Each limit's capacity at its price, and each variable at its most if it gains more than it pays.
 */
static double prove(const Linear *linear, double *paid)
{
    double total = 0;
    for (int i = 0; i < linear->variable_count; i++) {
        paid[i] = 0;
    }
    for (int i = 0, term = 0; i < linear->limit_count; i++) {
        const LinearLimit *limit = &linear->limits[i];
        total += limit->price * limit->capacity;
        for (; term < limit->end; term++) {
            paid[linear->terms[term].variable] += limit->price * linear->terms[term].coefficient;
        }
    }
    for (int i = 0; i < linear->variable_count; i++) {
        total += linear->variables[i].most * fmax(linear->variables[i].gain - paid[i], 0);
    }
    return total;
}

bool linear_solve(Linear *linear, int most_pivots, const Job *job, Error *error)
{
    Solver solver = {.linear = linear,
                     .most_pivots = most_pivots,
                     .job = job,
                     .error = error,
                     .columns = NEW_ARRAY(int, linear->variable_count + 1),
                     .numbers = NEW_ARRAY(double, linear->variable_count + 1)};
    bool ok = (!linear->out_of_memory && solver.columns && solver.numbers) || FAIL_MEMORY(error);
    if (ok && linear->limit_count > 0 && linear->variable_count > 0) {
        ok = run_contained(&solver);
    } else if (ok) { /* GLPK refuses an empty matrix */
        for (int i = 0; i < linear->variable_count; i++) {
            linear->variables[i].value =
                linear->variables[i].gain > 0 ? linear->variables[i].most : 0;
        }
        linear->optimal = true;
    }
    if (ok) {
        linear->proven = prove(linear, solver.numbers);
    }
    free(solver.columns);
    free(solver.numbers);
    return ok;
}
