# Each line in is [extension, source] in JSON. Each line out is a hash of the syntax tree, or "" if there is none.
require "digest"
require "json"
require "psych"

def dump(node)
  case node
  when RubyVM::AbstractSyntaxTree::Node then [node.type, *node.children.map { dump(_1) }]
  when Psych::Nodes::Scalar then [node.value, node.plain, node.tag, node.anchor]
  when Psych::Nodes::Alias then node.anchor
  when Psych::Nodes::Node then [node.class, *node.children.map { dump(_1) }]
  else node
  end
end

def tree(extension, source)
  return dump(Psych.parse_stream(source)) if extension == ".yml"

  [dump(RubyVM::AbstractSyntaxTree.parse(source)), source[/^__END__\n.*/m]]
end

$VERBOSE = nil
$stdout.sync = true
$stdin.set_encoding("UTF-8").each_line do |line|
  puts Digest::SHA1.hexdigest(tree(*JSON.parse(line)).inspect).to_json
rescue SyntaxError, Psych::SyntaxError
  puts '""'
end
