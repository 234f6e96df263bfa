// `scanner FILE` holds a file open as a virus scanner does, until a little after a draft appears beside it.
#include <stdio.h>
#include <windows.h>

int main(int count, char **words) {
    if (count != 2) return 2;
    if (CreateFileA(words[1], GENERIC_READ, FILE_SHARE_READ, NULL, OPEN_EXISTING, 0, NULL) == INVALID_HANDLE_VALUE) return 1;
    puts("holding");
    fflush(stdout);
    WIN32_FIND_DATAA found;
    while (FindFirstFileA(".bakebox-*", &found) == INVALID_HANDLE_VALUE) Sleep(10);
    Sleep(200);
    return 0;
}
