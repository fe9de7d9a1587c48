/* Repair's quicker forms of the rules, held equal to model/rules.h on random plans. */
#include "support/networks.h"

#include "beamplan/planner/repair/blockers.h"
#include "beamplan/planner/repair/evict.h"
#include "beamplan/planner/repair/fill.h"
#include "planner/repair/crowding.h"

enum { BEAMS = 16, NETWORKS = 40 };

/* A valid plan with gaps in it. Every eighth band is wider than a word. */
static Model *draw_plan(Rig *rig, Random *random, int serial)
{
    network_draw(rig, random, BEAMS, serial % 8 ? 7 : 70, 1 + serial % 2);
    rig_run(rig, "plan A2; ban 3 1-2");
    if (serial % 3 == 0) {
        network_draw_payload(rig, random);
    }
    (void)model_of(rig);
    Model *model = &rig->session.model;
    for (int beam = 0; beam < BEAMS; beam += 2) {
        evict_surplus(model, NULL, beam, scenario_carriers(&model->scenario, beam) / 2);
    }
    assert_int_equal(figures_of_plan(model).violations, 0);
    return model;
}

static bool find_all(Blockers *blockers, Model *model, Carrier wanted)
{
    *blockers = (Blockers){.most = MAX_BLOCKERS};
    return blockers_find_clashes(blockers, model, wanted) &&
           blockers_find_interferers(blockers, model, wanted) &&
           blockers_keep_blocks(blockers, &model->scenario, wanted);
}

static void assert_removal_admits(Model *model, const Blockers *blockers, Carrier wanted)
{
    const double power_w = blockers_power_w(blockers, model, wanted);
    for (int i = 0; i < blockers->count; i++) {
        model_remove(model, blockers->items[i].beam, blockers->items[i].channel);
    }
    assert_int_equal(rules_admit(model, wanted.beam, wanted.channel).rule,
                     rules_budget(model, wanted.beam, 1));
    assert_near(power_w, model->power_w + model_carrier_w(model, wanted.beam), 1e-9);
    for (int i = 0; i < blockers->count; i++) {
        model_add(model, blockers->items[i].beam, blockers->items[i].channel);
    }
}

TEST(a_channel_has_no_blockers_just_when_the_rules_admit_it)
{
    Rig *rig = rig_open(NULL);
    Random random = {41};
    int admissible = 0;
    int blocked = 0;
    for (int serial = 0; serial < NETWORKS; serial++) {
        Model *model = draw_plan(rig, &random, serial);
        for (int i = 0; i < BEAMS * model->field.channels; i++) {
            const Carrier wanted = {i % BEAMS, i / BEAMS};
            const Rule rule = rules_admit(model, wanted.beam, wanted.channel).rule;
            if (model_holds(model, wanted.beam, wanted.channel) || rule == RULE_OFF) {
                continue;
            }
            Blockers blockers;
            const bool found = find_all(&blockers, model, wanted);
            assert_int_equal(found && blockers.count == 0,
                             rule == rules_budget(model, wanted.beam, 1));
            if (found) {
                assert_removal_admits(model, &blockers, wanted);
                admissible += blockers.count == 0;
                blocked += blockers.count > 0;
            }
        }
    }
    assert_at_least(admissible, 500);
    assert_at_least(blocked, 500);
    rig_close(rig);
}

TEST(words_of_channels_agree_with_the_rules_on_guard_and_spacing)
{
    Rig *rig = rig_open(NULL);
    Random random = {42};
    for (int serial = 2; serial < NETWORKS; serial += 2) { /* one polarisation */
        const Model *model = draw_plan(rig, &random, serial);
        for (int beam = 0; model->scenario.words == 1 && beam < BEAMS; beam++) {
            const NeighbourList *list = &model->neighbours.lists[beam];
            BitWord open = channels_left(model, beam, 0) &
                           ~channels_near(model, beam, 0, model->scenario.parameters.plan.guard);
            for (int i = 0; i < list->count; i++) {
                open &= ~channels_near(model, list->items[i].beam, 0, list->items[i].separation);
            }
            for (int channel = 0; channel < WORD_BITS; channel++) {
                assert_int_equal(bits_has(&open, channel),
                                 channel < model->field.channels &&
                                     !model_holds(model, beam, channel) &&
                                     rules_clash(model, beam, channel).rule == RULE_NONE);
            }
        }
    }
    rig_close(rig);
}

static void evict_all(Model *model)
{
    evict_faults(model, NULL);
    for (int beam = 0; beam < BEAMS; beam++) {
        evict_surplus(model, NULL, beam, model->demand[beam]);
    }
    evict_overspend(model, NULL);
}

TEST(eviction_removes_something_just_when_a_rule_is_broken)
{
    Rig *rig = rig_open(NULL);
    Random random = {43};
    int outcomes[2] = {0};
    for (int serial = 0; serial < NETWORKS; serial++) {
        Model *model = draw_plan(rig, &random, serial);
        for (int i = 0; i < 60; i++) {
            const int beam = random_below(&random, BEAMS);
            const int channel = random_below(&random, model->field.channels);
            (model_holds(model, beam, channel) ? model_remove : model_add)(model, beam, channel);
            const Figures before = figures_of_plan(model);
            evict_all(model);
            const Figures after = figures_of_plan(model);
            assert_int_equal(after.violations, 0);
            assert_int_equal(after.served<before.served, before.violations> 0);
            outcomes[before.violations > 0]++;
        }
    }
    assert_at_least(int_min(outcomes[0], outcomes[1]), 200);
    rig_close(rig);
}

TEST(a_fill_breaks_no_rule_and_leaves_nothing_admissible)
{
    Rig *rig = rig_open(NULL);
    Random random = {44};
    Error error;
    for (int serial = 0; serial < NETWORKS; serial++) {
        Model *model = draw_plan(rig, &random, serial);
        BitWord closed[BEAMS * 3] = {0};
        assert_ok(fill_beams(model, model->demand, closed, &(Job){0}, &error), &error);
        assert_int_equal(figures_of_plan(model).violations, 0);
        for (int i = 0; i < BEAMS * model->field.channels; i++) {
            const Carrier left = {i % BEAMS, i / BEAMS};
            assert_true(model_unmet(model, left.beam) == 0 ||
                        model_holds(model, left.beam, left.channel) ||
                        rules_admit(model, left.beam, left.channel).rule != RULE_NONE);
        }
    }
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_channel_has_no_blockers_just_when_the_rules_admit_it),
        cmocka_unit_test(words_of_channels_agree_with_the_rules_on_guard_and_spacing),
        cmocka_unit_test(eviction_removes_something_just_when_a_rule_is_broken),
        cmocka_unit_test(a_fill_breaks_no_rule_and_leaves_nothing_admissible),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
