#include "beamplan/commands/groups.h"

const CommandGroup command_groups[] = {
    {"Parameters", parameter_commands}, {"Beams", beam_commands},
    {"Beams", grid_commands},           {"Beams", user_commands},
    {"Carriers", carrier_commands},     {"Planning", plan_commands},
    {"Planning", compare_commands},     {"Planning", cluster_commands},
    {"Planning", summary_commands},     {"Planning", why_commands},
    {"Planning", limit_commands},       {"Planning", link_commands},
    {"Planning", pattern_commands},     {"Planning", sweep_commands},
    {"Files", open_commands},           {"Files", save_commands},
    {"Files", import_commands},         {"Files", export_commands},
    {"Files", geography_commands},      {"Files", picture_commands},
    {"History", history_commands},      {"History", diff_commands},
    {"Studies", propagation_commands},  {"Studies", orbit_commands},
    {"Studies", coordinate_commands},   {"Studies", null_commands},
    {"Studies", terrestrial_commands},  {"Other", view_commands},
    {"Other", help_commands},           {NULL, NULL},
};
