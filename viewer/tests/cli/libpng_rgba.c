/* Reads a PNG from standard input with libpng, and writes its stored values as 8-bit RGBA. */
#include <png.h>
#include <stdio.h>

int main(void) {
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    if (setjmp(png_jmpbuf(png))) return 1;
    png_init_io(png, stdin);
    png_set_add_alpha(png, 0xffff, PNG_FILLER_AFTER);
    png_read_png(png, info, PNG_TRANSFORM_EXPAND | PNG_TRANSFORM_SCALE_16 | PNG_TRANSFORM_GRAY_TO_RGB, NULL);
    for (png_uint_32 y = 0; y < png_get_image_height(png, info); y++)
        fwrite(png_get_rows(png, info)[y], 1, png_get_rowbytes(png, info), stdout);
    return 0;
}
