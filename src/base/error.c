#include "beamplan/base/error.h"

#include "beamplan/base/utf8.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void error_set(Error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->text, sizeof error->text, format, arguments);
    va_end(arguments);
    utf8_mend(error->text);
    error->located = false;
}

void error_locate(Error *error, const char *file, long line)
{
    if (!error->located) {
        error_prefix(error, "%s:%ld: ", file, line);
        error->located = true;
    }
}

void error_prefix(Error *error, const char *format, ...)
{
    const Error cause = *error;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->text, sizeof error->text, format, arguments);
    va_end(arguments);
    error_append(error, "%s", cause.text);
}

void error_append(Error *error, const char *format, ...)
{
    const size_t used = strlen(error->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->text + used, sizeof error->text - used, format, arguments);
    va_end(arguments);
    utf8_mend(error->text);
}
