// Assembles a tree from a parser's events, within the limits on nesting and alias expansion.
#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "config/syntax/node.hpp"

namespace vort2d::config {

class TreeBuilder {
 public:
  using Anchor = std::size_t;  // 0 for none

  // A list or a map takes the nodes that come between its open and its close; a map takes them as
  // key, value, key, value. Text is opened and closed at once.
  void open(Node node, Anchor anchor);
  void close();
  void alias(Anchor anchor, const std::string& where);

  [[nodiscard]] const Node& root() const { return *root_; }

  // Throws DeckError with the key path that has been reached.
  [[noreturn]] void fail(const std::string& where, const std::string& cause) const;

 private:
  struct Size {
    std::size_t nodes = 0, bytes = 0;
  };
  struct Open {
    std::shared_ptr<Node> node;
    Anchor anchor;
    Size size_before;
    std::optional<Entry> key{};  // awaiting its value
  };
  struct Anchored {
    std::shared_ptr<Node> node;
    Size size;
  };

  [[nodiscard]] std::string path() const;
  void grow(Size size, const std::string& where);
  void attach(const std::shared_ptr<Node>& node, const std::string& where);
  void refuse_split_values(const Node& map) const;
  void resolve_keys(Node& map) const;

  std::vector<Open> open_;
  std::map<Anchor, Anchored> anchors_;
  Size size_;
  std::shared_ptr<Node> root_ = std::make_shared<Node>();
};

}  // namespace vort2d::config
