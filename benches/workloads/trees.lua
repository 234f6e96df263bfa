local function grow(depth)
  if depth == 0 then return {} end
  return {left = grow(depth - 1), right = grow(depth - 1)}
end

local function count(node)
  if not node.left then return 1 end
  return 1 + count(node.left) + count(node.right)
end

local kept, total = grow(15), 0
for _ = 1, 1000 do total = total + count(grow(10)) end
print(total + count(kept))
