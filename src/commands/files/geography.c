#include "geography.h"
#include "beamplan/commands/groups.h"
#include "beamplan/format/gis/gxt_import.h"

static const Option footprint_options[] = {
    CONTOUR_OPTIONS("Levels under the peak, with or without their sign; 3 by default."),
    {0},
};

static const Option geojson_options[] = {
    {"shape", OPTION_CHOICE, .choices = "footprint|cell",
     .help = "Each beam's footprint (the default), or its hexagonal cell."},
    CONTOUR_OPTIONS("Levels under the peak, with a feature for each; 3 by default."),
    {0},
};

static const Option gxt_options[] = {
    CONTOUR_OPTIONS("Levels under the peak; 2,4,6,10,20 by default."),
    {"adm", OPTION_TEXT, .help = "The ITU symbol of the notifying administration; XXX by default."},
    {"satellite", OPTION_TEXT, .help = "The name of the space station; the scenario's by default."},
    {0},
};

static const Option import_options[] = {
    {"replace", OPTION_CHOICE, .choices = "no|yes",
     .help = "With yes, beams that the file lacks are removed; no by default."},
    {"spots", OPTION_CHOICE, .choices = GXT_SPOT_CHOICES,
     .help = "Beams for a diagram with several boresights; auto makes one of each if most have "
             "contours of their own."},
    {"levels", OPTION_CHOICE, .choices = GXT_LEVEL_CHOICES,
     .help = "Whether contours are in dB under the peak, or in the unit of the boresight's gain."},
    {"polar", OPTION_CHOICE, .choices = "co|cross",
     .help = "Which diagrams give beams; co by default."},
    {"encoding", OPTION_TEXT,
     .help = "The code page of a file that is not Unicode, such as cp1251."},
    {0},
};

const Command geography_commands[] = {
    {
        .name = "footprint",
        .kind = COMMAND_QUERY,
        .run = geography_footprint,
        .arguments = {{"BEAM", .kind = ARGUMENT_BEAM}},
        .options = footprint_options,
        .summary = "trace a beam's contour on the ground",
        .details = "Lists and plots the curve where the main lobe is so many dB under its peak, "
                   "cut off where the elevation falls to terminal.min_elevation.",
        .example = "footprint 29 level=3,10",
    },
    {
        .name = "export geojson",
        .kind = COMMAND_QUERY,
        .run = geography_export_geojson,
        .arguments = {{"FILE", .kind = ARGUMENT_FILE}},
        .options = geojson_options,
        .summary = "write the footprints, with channels, SINR and rate, for a GIS",
        .details = "The file follows RFC 7946: longitude first, rings anticlockwise, and split at "
                   "180 degrees.",
        .example = "export geojson beams.geojson level=4",
    },
    {
        .name = "export gxt",
        .kind = COMMAND_QUERY,
        .run = geography_export_gxt,
        .arguments = {{"FILE", .kind = ARGUMENT_FILE}},
        .options = gxt_options,
        .summary = "write the gain contours for the ITU's GIMS",
        .details = "Each beam is one diagram. Its contours are those of the main lobe, and end "
                   "on the horizon.",
        .example = "export gxt beams.gxt adm=RUS satellite=DEMO-90E",
    },
    {
        .name = "import gxt",
        .kind = COMMAND_EDIT,
        .run = geography_import_gxt,
        .arguments = {{"FILE", .kind = ARGUMENT_FILE}},
        .options = import_options,
        .summary = "make beams of the gain contours of a GIMS file",
        .details = "Each beam points at its boresight, and is as wide as its contour nearest to "
                   "3 dB implies. A beam of the same name is updated. The table gives the centre "
                   "and radius of every contour as the satellite sees it.\n"
                   "The satellite moves to the file's longitude, unless beams remain that the "
                   "file lacks. A service area gives no beams; 'grid polygon' covers one.",
        .example = "export gxt beams.gxt level=3; new; import gxt beams.gxt",
    },
    {0},
};
