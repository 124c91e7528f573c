// Takes the place of Graphviz: it writes its arguments and then its input, and fails for -Tpdf.
#include <kith/io/text/file_system.hpp>

#include <iostream>
#include <span>
#include <string_view>

int main(int argc, char** argv) {
    kith::detail::use_bytes(stdin);
    kith::detail::use_bytes(stdout);
    for (const char* word : std::span(argv, static_cast<std::size_t>(argc))) {
        std::cout << word << '\n';
    }
    std::cout << std::cin.rdbuf();
    return std::string_view(argv[argc - 1]) == "-Tpdf" ? 1 : 0;
}
