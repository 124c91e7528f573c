// kith generate
#include "console.hpp"
#include "output.hpp"
#include "requests.hpp"

#include <kith/io/tags.hpp>
#include <kith/io/write_communities.hpp>
#include <kith/io/write_graph.hpp>

#include <memory>

namespace kith::cli {

namespace {

class generated_files {
public:
    generated_files(const generate_target& target, bool tagged)
        : target_(&target), edges_(target.prefix + ".edges"), truth_(target.prefix + ".truth"),
          tags_(tagged ? std::make_unique<output_file>(target.prefix + ".tags") : nullptr) {}

    void write(const csr_graph& g, const cover& truth, const json& measured,
               const tag_sets& tags = {}) {
        const node_names names = node_names::numbered(g.node_count());
        write_edge_list(edges_.stream(), g, names);
        write_communities(truth_.stream(), names, truth);
        if (tags_) {
            write_tags(tags_->stream(), names, tags);
        }
        json facts{{"nodes", g.node_count()},
                   {"edges", g.edge_count()},
                   {"directed", g.is_directed()},
                   {"communities", truth.community_count()}};
        facts.update(measured);
        output_file report("-");
        (target_->json ? print_json : print_facts)(report.stream(), facts);
        output_file::commit({&edges_, &truth_, tags_.get(), &report});
        say("wrote the synthetic network " + target_->prefix +
            (tags_ ? ".edges, .truth and .tags" : ".edges and .truth"));
    }

private:
    const generate_target* target_;
    output_file edges_;
    output_file truth_;
    std::unique_ptr<output_file> tags_;
};

} // namespace

void run_generate(const lfr_options& options, const generate_target& target) {
    generated_files files(target, false);
    const lfr_result made = generate_lfr(options);
    files.write(made.graph, made.truth, {{"mu", made.mu}, {"degree", made.degree}});
}

void run_generate(blocks_request request, const generate_target& target) {
    generated_files files(target, false);
    request.preset.direction = request.directed ? direction::directed : direction::undirected;
    const std::size_t k = request.sizes.size();
    if (request.probabilities.size() != k * k) {
        throw usage_error(detail::message("--probabilities needs ", k * k,
                                          " values, row by row, for ", k, " sizes"));
    }
    block_model model = k == 0 ? block_preset(request.preset)
                               : block_model{request.sizes, {}, request.preset.direction};
    for (std::size_t r = 0; r < k; ++r) {
        const auto row = std::span(request.probabilities).subspan(r * k, k);
        model.probabilities.emplace_back(row.begin(), row.end());
    }
    const blocks_result made = generate_blocks(model, request.seed, request.threads);
    files.write(made.graph, cover(made.truth), json::object());
}

void run_generate(const tagged_options& options, const generate_target& target) {
    generated_files files(target, true);
    const tagged_result made = generate_tagged(options);
    files.write(made.graph, made.truth, {{"tags", made.tags.tag_count()}}, made.tags);
}

} // namespace kith::cli
