#include "service.h"

#include "beamplan/commands/groups.h"

static const Option link_options[] = {
    {"availability",
     OPTION_NUMBER,
     {UNIT_PERCENT, 100 - RAIN_MAX_PERCENT, 100 - RAIN_MIN_PERCENT},
     .help = "Add the rain fade (ITU-R P.618) that is not exceeded for this share of a year; "
             "link.availability by default."},
    {"r001",
     OPTION_NUMBER,
     {UNIT_MM_H, 0, 300},
     .help = "The rain rate exceeded for 0.01 % of the year; the beam's by default."},
    {"rain_height",
     OPTION_NUMBER,
     {UNIT_KM, 0, 10},
     .help = "The top of the rain, above sea level; the beam's by default."},
    {"height",
     OPTION_NUMBER,
     {UNIT_KM, -0.5, 9},
     .help = "The terminal's height above sea level; the beam's by default."},
    {"tilt",
     OPTION_NUMBER,
     {UNIT_DEG, 0, 90},
     .help = "Polarisation tilt; 45, circular, by default."},
    {0},
};

const Command link_commands[] = {
    {
        .name = "link",
        .run = run_link,
        .arguments = {{"BEAM", .kind = ARGUMENT_BEAM}, {"CHANNEL", .optional = true}},
        .options = link_options,
        .summary = "show a carrier's link budget, line by line",
        .details = "With no CHANNEL it takes the beam's worst carrier. The budget is in clear sky "
                   "down to its margin, and the lines for rain follow. On the downlink the rain "
                   "fades the interference too, and adds noise of its own; on the uplink it fades "
                   "the wanted carrier alone, less terminal.power_control. The fade is the plan's, "
                   "at channel 0; with any option it is worked out at the carrier's own frequency. "
                   "See beamplan-margins(7).",
        .example = "link 14; link 14 availability=99.9 r001=30 rain_height=3",
    },
    {
        .name = "look",
        .run = run_look,
        .arguments = {{.name = "LAT"}, {.name = "LON"}},
        .summary = "point at the satellite from a place, and find its beam and SINR",
        .details =
            "The place belongs to the nearest beam whose cell covers it. Its SINR is that of the "
            "beam's worst carrier for a terminal there, rather than at the edge of the cell.",
        .example = "look 55.03N 82.92E",
    },
    {
        .name = "availability",
        .run = run_availability,
        .arguments = {{"PERCENT", .optional = true}},
        .summary = "show how the present plan stands in the rain",
        .details =
            "Lists each beam's fade for PERCENT of the year, its worst margin and its rate in that "
            "fade, and the availability that it reaches; and plots traffic against availability. "
            "PERCENT is link.availability by default, or else 99.7. The rain model holds from 95 "
            "to 99.999 %, so beyond those the column 'limit' says 'under' or 'over'. The plan "
            "stays as it is: set link.availability to plan for the rain. See beamplan-margins(7).",
        .example = "availability; availability 99.9",
    },
    {
        .name = "coverage",
        .run = run_coverage,
        .arguments = {{"BEAMS", ARGUMENT_BEAMS, .optional = true, .repeats = true}},
        .summary = "give C/I, SINR and the mean rate over whole cells",
        .details =
            "A plan is made for the worst corner of each cell. This samples the cells evenly as "
            "the satellite sees them, and gives percentiles over every point and carrier, and the "
            "rate if terminals are spread evenly and share the time equally. With BEAMS it lists "
            "each one too; the others "
            "still interfere. See beamplan-margins(7).",
        .example = "coverage; coverage near:14:1",
    },
    {0},
};
