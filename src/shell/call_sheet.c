#include "beamplan/shell/call_sheet.h"

#include "beamplan/format/text_file.h"

bool call_read(const Call *call, const char *name, SourceFile *file)
{
    file->text = (Text){0};
    return call_path(call, name, file->path) &&
           text_file_read(file->path, call_text(call, "encoding", NULL), &file->text, call->error);
}

Sheet *call_sheet_of(const Call *call, const SourceFile *file, const SheetLayout *layout)
{
    const SheetOptions options = {
        .decimal = (DecimalMark)call_choice(call, "decimal", DECIMAL_UNKNOWN),
        .columns = call_text(call, "columns", NULL),
        .ignore = call_text(call, "ignore", NULL),
        .header = call_text(call, "header", NULL),
        .job = &call->session->job,
    };
    return sheet_load(file->path, text_string(&file->text), &options, layout, call->error);
}

Sheet *call_sheet(const Call *call, const char *name, const SheetLayout *layout)
{
    SourceFile file;
    Sheet *sheet = call_read(call, name, &file) ? call_sheet_of(call, &file, layout) : NULL;
    text_free(&file.text);
    return sheet;
}

void call_sheet_close(const Call *call, Sheet *sheet)
{
    if (!sheet) {
        return;
    }
    if (sheet_rows(sheet) == 0) {
        sheet_warn(sheet, SHEET_HEADER, "the table has no rows");
    }
    if (*sheet_guessed(sheet)) {
        result_say(call->result, "Took %s.", sheet_guessed(sheet));
    }
    if (*sheet_unread(sheet)) {
        result_say(call->result, "Columns not read: %s.", sheet_unread(sheet));
    }
    text_add(&call->result->warnings, sheet_warnings(sheet));
    sheet_free(sheet);
}
