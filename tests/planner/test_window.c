/* The search's own forms of the rules, held equal to model/rules.h. */
#include "support/networks.h"

#include "beamplan/planner/span/packing.h"
#include "planner/window/trial.h"

#include <stdlib.h>

enum { BEAMS = 12, MOST_WINDOWS = 16 };

typedef struct {
    Model *model;
    Window window;
    WindowLayout layout;
    int admitted;
    int refused;
} Pair;

static Model *scratch_model(Rig *rig)
{
    model_of(rig); /* brings it up to date */
    return &rig->session.model;
}

static bool window_admits(Window *window, int beam, int slot)
{
    return (trial_openings(window, beam).by_clashes[0] & slot_bit(slot)) &&
           trial_overloaded(window, &(Trial){.slot = slot, .entering = beam}) == NOBODY &&
           model_carrier_w(window->context->model, beam) <= window->spare_w;
}

/* Tries a random carrier in both forms, and makes the change in both if it is allowed. */
static void step(Pair *pair, Random *random)
{
    Model *model = pair->model;
    const int beam = random_below(random, BEAMS);
    const int slot = random_below(random, WINDOW_SLOTS);
    const int channel = pair->layout.channels[slot];
    if (channel < 0 || beam_is_off(&model->scenario.beams[beam])) {
        return;
    }
    const bool keeps_blocks = rules_blocks_allow(&model->scenario, beam, channel);
    assert_int_equal(window_blocks_allow(&pair->window, beam, slot_bit(slot)), keeps_blocks);
    assert_int_equal((window_flippable(&pair->window, beam) & slot_bit(slot)) != 0, keeps_blocks);
    if (model_holds(model, beam, channel)) {
        if (keeps_blocks) {
            model_remove(model, beam, channel);
            window_flip(&pair->window, beam, slot);
        }
        return;
    }
    const bool admitted = rules_admit(model, beam, channel).rule == RULE_NONE;
    assert_int_equal(window_admits(&pair->window, beam, slot), admitted);
    ++*(admitted ? &pair->admitted : &pair->refused);
    if (admitted) {
        model_add(model, beam, channel);
        window_flip(&pair->window, beam, slot);
    }
}

/* One window after another has all that the plan can spare. */
static void walk(Pair *pair, const WindowContext *context, Random *random)
{
    const Model *model = pair->model;
    const Parameters *parameters = &model->scenario.parameters;
    WindowLayout layouts[MOST_WINDOWS];
    assert_at_most(context->split.windows, MOST_WINDOWS);
    for (int round = 0; round < 6; round++) {
        BeamSlots beams[BEAMS] = {0};
        BeamBlocks blocks[BEAMS] = {0};
        for (int beam = 0; beam < BEAMS; beam++) {
            blocks[beam].most =
                parameters->plan.blocks - rules_count_blocks(&model->scenario, beam);
        }
        band_split_deal(&context->split, random, layouts);
        pair->layout = layouts[random_below(random, context->split.windows)];
        window_load(&pair->window, &pair->layout,
                    (WindowShare){beams, parameters->plan.blocks > 0 ? blocks : NULL,
                                  isnan(parameters->payload.power_w)
                                      ? (double)INFINITY
                                      : parameters->payload.power_w - model->power_w});
        for (int i = 0; i < 1500; i++) {
            step(pair, random);
        }
    }
}

TEST(a_window_admits_just_what_the_rules_admit)
{
    Rig *rig = rig_open(NULL);
    Random random = {21};
    Error error;
    Pair pair = {0};
    for (int i = 0; i < 60; i++) {
        network_draw(rig, &random, BEAMS, i % 3 ? 9 : 70, 1 + i % 2);
        if (i % 4 >= 2) {
            network_draw_payload(rig, &random);
            rig_run(rig, "set payload.beam_power none"); /* that is a part of a beam's `spare` */
        }
        rig_run(rig, "ban 2 1-3; plan G");
        Model *model = pair.model = scratch_model(rig);
        const Parameters *parameters = &model->scenario.parameters;
        Conflicts conflicts;
        WindowContext context = {.model = model,
                                 .conflicts = &conflicts,
                                 .limit = (float)model_safe_nsr(model),
                                 .vectors = job_vectors(&(Job){.plain = i % 5 == 0})};
        assert_ok(
            conflicts_find(&conflicts, model, &(Job){0}, &error) &&
                coupling_rows_init(&context.rows, &model->coupling, BEAMS, &error) &&
                vicinities_find(&context.vicinities, model, &context.rows, &(Job){0}, &error) &&
                window_init(&pair.window, &context, &error),
            &error);
        context.split = band_split(parameters, (ChannelRange){0, parameters->band.channels - 1},
                                   conflicts.widest, i % 7 == 0);
        walk(&pair, &context, &random);
        window_free(&pair.window);
        vicinities_free(&context.vicinities);
        coupling_rows_free(&context.rows);
        conflicts_free(&conflicts);
    }
    assert_at_least(pair.admitted, 5000);
    assert_at_least(pair.refused, 5000);
    rig_close(rig);
}

static void assert_admitted_in_turn(Model *model, const Packing *packing)
{
    for (int channel = packing->first; channel <= packing->first + packing->span; channel++) {
        FOR_EACH_BIT (beam, &packing->holders[channel], 1) {
            if (!model_pinned(model, beam, channel)) {
                const Rule rule = rules_admit(model, beam, channel).rule;
                assert_true(rule == RULE_NONE ||
                            (rule == RULE_BLOCKS && scenario_has_pin(&model->scenario, beam)));
                model_add(model, beam, channel);
            }
        }
    }
    const Figures figures = figures_of_plan(model);
    assert_int_equal(figures.served, figures.demand);
    assert_int_equal(figures.violations, 0);
}

TEST(a_packing_is_a_whole_plan_that_the_rules_admit)
{
    enum { CHANNELS = 90 };
    Rig *rig = rig_open(NULL);
    Random random = {22};
    Error error;
    SpanBounds *bounds = NEW_ARRAY(SpanBounds, 1);
    int found = 0;
    for (int i = 0; i < 60; i++) {
        network_draw(rig, &random, 7, 8, 1);
        rig_run(rig,
                "set band.channels %d; set band.spacing 31250; set link.protection 3; beam set 1 "
                "demand 3; ban 2 2-4",
                CHANNELS);
        rig_run(rig, "%s; pin 1 %d", i % 2 ? "set plan.guard 1; set plan.blocks 1" : "show plan",
                3 + i % 5);
        Model *model = scratch_model(rig);
        Conflicts conflicts;
        BeamSet holders[CHANNELS];
        assert_ok(model_clear_plan(model, &(Job){0}, &error) &&
                      conflicts_find(&conflicts, model, &(Job){0}, &error) &&
                      span_bounds_find(bounds, model, &conflicts, &(Job){0}, &error),
                  &error);
        Packing packing = {.model = model,
                           .conflicts = &conflicts,
                           .span_bounds = bounds,
                           .breadth = 16,
                           .sharpness = 8,
                           .pace = 1,
                           .first = i % 3,
                           .widest_span = CHANNELS - 1,
                           .holders = holders};
        assert_true(packing_run(&packing, &(Job){0}));
        if (packing.span >= 0) {
            assert_admitted_in_turn(model, &packing);
            found++;
        }
        conflicts_free(&conflicts);
    }
    assert_at_least(found, 30);
    free(bounds);
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_window_admits_just_what_the_rules_admit),
        cmocka_unit_test(a_packing_is_a_whole_plan_that_the_rules_admit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
