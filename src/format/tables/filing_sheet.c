#include "beamplan/format/tables/filing_sheet.h"

#include "beamplan/base/memory.h"
#include "beamplan/study/frequency.h"

#include <stdio.h>
#include <string.h>

enum {
    NETWORK,
    ADMINISTRATION,
    LONGITUDE,
    FREQUENCY,
    BANDWIDTH,
    DENSITY,
    PEAK,
    AIM_LAT,
    AIM_LON,
    MAJOR,
    MINOR,
    ORIENTATION,
    STATION_LAT,
    STATION_LON,
    GAIN,
    NOISE,
    HEIGHT,
    RAIN_RATE,
    RAIN_HEIGHT,
    SERVICE,
    UP_FREQUENCY,
    UP_DENSITY,
    UP_NOISE,
    UP_BANDWIDTH,
    UP_PEAK,
    UP_GAIN,
    GAMMA,
};

static const SheetColumn columns[] = {
    [NETWORK] = {"network|name|satellite|sat_name", .traits = COLUMN_REQUIRED | COLUMN_TEXT},
    [ADMINISTRATION] = {"administration|adm|admin", .traits = COLUMN_REQUIRED | COLUMN_TEXT},
    [LONGITUDE] = {"longitude|satellite_longitude|sat_lon|long_nom|orbital_position",
                   COLUMN_REQUIRED | COLUMN_LONGITUDE, .unit = UNIT_DEG},
    [FREQUENCY] =
        {"frequency|freq|centre_frequency|center_frequency|down_frequency|downlink_frequency",
         COLUMN_REQUIRED, .unit = UNIT_HZ},
    [BANDWIDTH] = {"bandwidth|bw|down_bandwidth|downlink_bandwidth", COLUMN_WATCHED,
                   .unit = UNIT_HZ},
    [DENSITY] =
        {"density|density_dbw_hz|power_density|power_density_dbw_hz|down_density|downlink_density",
         COLUMN_REQUIRED, .unit = UNIT_DBW_HZ},
    [PEAK] = {"peak|satellite_gain|peak_gain", COLUMN_WATCHED, .unit = UNIT_DBI},
    [AIM_LAT] = {"aim_lat|aim_latitude|boresight_lat", COLUMN_REQUIRED | COLUMN_LATITUDE,
                 .unit = UNIT_DEG},
    [AIM_LON] = {"aim_lon|aim_longitude|boresight_lon", COLUMN_REQUIRED | COLUMN_LONGITUDE,
                 .unit = UNIT_DEG},
    [MAJOR] = {"major|major_axis|beamwidth", COLUMN_REQUIRED, .unit = UNIT_DEG},
    [MINOR] = {"minor|minor_axis", COLUMN_WATCHED, .unit = UNIT_DEG},
    [ORIENTATION] = {"orientation", COLUMN_WATCHED, .unit = UNIT_DEG},
    [STATION_LAT] = {"station_lat|station_latitude|es_lat", COLUMN_REQUIRED | COLUMN_LATITUDE,
                     .unit = UNIT_DEG},
    [STATION_LON] = {"station_lon|station_longitude|es_lon", COLUMN_REQUIRED | COLUMN_LONGITUDE,
                     .unit = UNIT_DEG},
    [GAIN] = {"gain|station_gain|es_gain", COLUMN_REQUIRED, .unit = UNIT_DBI},
    [NOISE] = {"noise|station_noise|noise_temperature|es_noise", COLUMN_REQUIRED,
               .unit = UNIT_KELVIN},
    [HEIGHT] = {"height|station_height", .unit = UNIT_KM},
    [RAIN_RATE] = {"r001|r001_mm_h|rain_rate|rain_rate_mm_h", COLUMN_WATCHED, .unit = UNIT_MM_H},
    [RAIN_HEIGHT] = {"rain_height", COLUMN_WATCHED, .unit = UNIT_KM},
    [SERVICE] = {"service|service_area", .traits = COLUMN_TEXT},
    [UP_FREQUENCY] = {"up_frequency|up_freq|uplink_frequency|uplink_freq", .unit = UNIT_HZ},
    [UP_DENSITY] = {"up_density|uplink_density|uplink_power_density", .unit = UNIT_DBW_HZ},
    [UP_NOISE] = {"satellite_noise|up_noise|uplink_noise|sat_noise", .unit = UNIT_KELVIN},
    [UP_BANDWIDTH] = {"up_bandwidth|uplink_bandwidth", .unit = UNIT_HZ},
    [UP_PEAK] = {"up_peak|uplink_peak", .unit = UNIT_DBI},
    [UP_GAIN] = {"up_gain|uplink_gain", .unit = UNIT_DBI},
    [GAMMA] = {"gamma|transmission_gain", .unit = UNIT_DB},
};

const SheetLayout filing_layout = {columns, COUNT_OF(columns), .max_rows = MAX_FILINGS,
                                   .literal = true};

#define PEAK_RANGE ((Range){UNIT_DBI, 0, 90})
#define GAIN_RANGE ((Range){UNIT_DBI, -20, 90})
#define NOISE_RANGE ((Range){UNIT_KELVIN, 1, 1e5})
#define DENSITY_RANGE ((Range){UNIT_DBW_HZ, -150, 0})

typedef struct {
    const Sheet *sheet;
    int row;
    Error *error;
} FilingRow;

/* An empty cell of an optional column leaves `*value` as it is. */
static bool read_number(const FilingRow *at, int column, Range range, double *value)
{
    return (!(columns[column].traits & COLUMN_REQUIRED) &&
            !*sheet_text(at->sheet, at->row, column)) ||
           sheet_number(at->sheet, at->row, column, range, value, at->error);
}

static bool read_name(const FilingRow *at, int column, char name[FILING_NAME_SIZE])
{
    const char *text = sheet_text(at->sheet, at->row, column);
    const int length = snprintf(name, FILING_NAME_SIZE, "%s", text);
    return (length > 0 && length < FILING_NAME_SIZE) ||
           FAIL(at->error, "%s: give a name of 1 to %d bytes", sheet_heading(at->sheet, column),
                FILING_NAME_SIZE - 1);
}

/* The longitude is in the column after the latitude. */
static bool read_place(const FilingRow *at, int column, Place *place)
{
    return sheet_coordinate(at->sheet, at->row, column, AXIS_LATITUDE, &place->lat_deg,
                            at->error) &&
           sheet_coordinate(at->sheet, at->row, column + 1, AXIS_LONGITUDE, &place->lon_deg,
                            at->error);
}

static bool read_coverage(const FilingRow *at, Filing *filing)
{
    const Range width = {UNIT_DEG, 0.01, 60};
    Ellipse *coverage = &filing->coverage;
    Place aim;
    if (!read_place(at, AIM_LAT, &aim) ||
        !filing_direction(filing, "the aim", aim, &coverage->axis, at->error) ||
        !read_number(at, MAJOR, width, &coverage->major_deg)) {
        return false;
    }
    coverage->minor_deg = coverage->major_deg;
    if (!read_number(at, MINOR, width, &coverage->minor_deg) ||
        !read_number(at, ORIENTATION, (Range){UNIT_DEG, -360, 360}, &coverage->orientation_deg)) {
        return false;
    }
    if (coverage->minor_deg > coverage->major_deg) {
        return FAIL(at->error, "the minor width, %g deg, is more than the major, %g deg",
                    coverage->minor_deg, coverage->major_deg);
    }
    filing->links[LINK_DOWN].peak_dbi = ellipse_gain_dbi(coverage);
    return read_number(at, PEAK, PEAK_RANGE, &filing->links[LINK_DOWN].peak_dbi);
}

static bool read_signal(const FilingRow *at, int frequency, int bandwidth, int density,
                        FiledLink *link)
{
    char plain[NUMERAL_SIZE] = "";
    return read_number(at, frequency, (Range)STUDY_FREQUENCY_RANGE, &link->frequency_hz) &&
           frequency_check(link->frequency_hz, at->error) &&
           (!*sheet_text(at->sheet, at->row, bandwidth) ||
            sheet_numeral(at->sheet, at->row, bandwidth, UNIT_HZ, plain, at->error)) &&
           bandwidth_check(plain, at->error) &&
           read_number(at, bandwidth, (Range)FILING_BANDWIDTH_RANGE, &link->bandwidth_hz) &&
           read_number(at, density, DENSITY_RANGE, &link->density_dbw_hz);
}

static bool read_station(const FilingRow *at, Filing *filing)
{
    return read_place(at, STATION_LAT, &filing->station.place) &&
           read_number(at, GAIN, GAIN_RANGE, &filing->links[LINK_DOWN].station_dbi) &&
           read_number(at, NOISE, NOISE_RANGE, &filing->links[LINK_DOWN].noise_k) &&
           read_number(at, HEIGHT, (Range){UNIT_KM, -0.5, 20}, &filing->station.height_km) &&
           read_number(at, RAIN_RATE, (Range){UNIT_MM_H, 0, 300}, &filing->station.r001_mm_h) &&
           read_number(at, RAIN_HEIGHT, (Range){UNIT_KM, 0, 10}, &filing->station.rain_height_km);
}

/* What it leaves out is as on the downlink, with the same dish. */
static bool read_uplink(const FilingRow *at, Filing *filing)
{
    FiledLink *up = &filing->links[LINK_UP];
    int given = 0;
    for (int column = UP_FREQUENCY; column <= UP_NOISE; column++) {
        given += *sheet_text(at->sheet, at->row, column) != '\0';
    }
    filing->gamma_db = NAN;
    if (given <= UP_NOISE - UP_FREQUENCY) {
        return given == 0 ||
               FAIL(at->error,
                    "an uplink needs up_frequency, up_density and satellite_noise; for the "
                    "downlinks "
                    "alone, say columns=up_frequency:none,up_density:none,satellite_noise:none");
    }
    *up = filing->links[LINK_DOWN];
    if (!read_signal(at, UP_FREQUENCY, UP_BANDWIDTH, UP_DENSITY, up)) {
        return false;
    }
    up->station_dbi = filing_transmit_gain_dbi(filing);
    return read_number(at, UP_NOISE, NOISE_RANGE, &up->noise_k) &&
           read_number(at, UP_PEAK, PEAK_RANGE, &up->peak_dbi) &&
           read_number(at, UP_GAIN, GAIN_RANGE, &up->station_dbi) &&
           read_number(at, GAMMA, (Range){UNIT_DB, -100, 100}, &filing->gamma_db);
}

/* No coordinate has a comma but as its decimal mark. */
static bool parse_coordinate(char *word, Axis axis, double *value_deg, Error *error)
{
    char *comma = strchr(word, ',');
    if (comma && !strchr(word, '.')) {
        *comma = '.';
    }
    return coordinate_parse(word, axis, value_deg, error);
}

/* Such as "55.8N 37.6E". Blanks alone are no point, and no error. */
static bool add_service_point(Filing *filing, const char *text, size_t length, Error *error)
{
    char point[96];
    char words[2][sizeof point];
    char extra;
    Place place;
    Direction direction;
    snprintf(point, sizeof point, "%.*s", (int)length, text);
    const int found = sscanf(point, "%95s %95s %c", words[0], words[1], &extra);
    if (found == EOF) {
        return true;
    }
    if (found != 2 || length >= sizeof point) {
        return FAIL(error, "'%s' is not a point; write them as in 55.8N 37.6E|59.9N 30.3E", point);
    }
    if (shared_count(filing->service) == MAX_SERVICE_POINTS) {
        return FAIL(error, "there are more than %d points, which is the most", MAX_SERVICE_POINTS);
    }
    return parse_coordinate(words[0], AXIS_LATITUDE, &place.lat_deg, error) &&
           parse_coordinate(words[1], AXIS_LONGITUDE, &place.lon_deg, error) &&
           filing_direction(filing, "the point", place, &direction, error) &&
           shared_append(&filing->service, &direction, 1, sizeof direction, error);
}

static bool read_service(const FilingRow *at, Filing *filing)
{
    for (const char *text = sheet_text(at->sheet, at->row, SERVICE); *text;) {
        const size_t length = strcspn(text, "|;\n");
        if (!add_service_point(filing, text, length, at->error)) {
            return FAIL_WITHIN(at->error, "%s: ", sheet_heading(at->sheet, SERVICE));
        }
        text += length + (text[length] != '\0');
    }
    return true;
}

bool filing_sheet_read(const Sheet *sheet, const Filing *usual, FilingList *list, Error *error)
{
    for (int row = 0; row < sheet_rows(sheet); row++) {
        const FilingRow at = {sheet, row, error};
        Filing filing = *usual;
        const bool ok = read_name(&at, NETWORK, filing.name) &&
                        read_name(&at, ADMINISTRATION, filing.administration) &&
                        sheet_coordinate(sheet, row, LONGITUDE, AXIS_LONGITUDE,
                                         &filing.orbit.longitude_deg, error) &&
                        read_signal(&at, FREQUENCY, BANDWIDTH, DENSITY, &filing.links[LINK_DOWN]) &&
                        read_coverage(&at, &filing) && read_station(&at, &filing) &&
                        read_service(&at, &filing) && read_uplink(&at, &filing) &&
                        filings_add(list, &filing, error);
        shared_release(filing.service);
        if (!ok) {
            sheet_locate(sheet, row, error);
            return false;
        }
        if (!sheet_continue(sheet, row, error)) {
            return false;
        }
    }
    return true;
}
