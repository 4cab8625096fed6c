#pragma once

// The POSIX interface that win_iconv.c implements. GLib ships no header for it.

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef void* iconv_t;

iconv_t iconv_open(const char* to, const char* from);
size_t iconv(iconv_t converter, char** input, size_t* inputLeft, char** output, size_t* outputLeft);
int iconv_close(iconv_t converter);

#ifdef __cplusplus
}
#endif
