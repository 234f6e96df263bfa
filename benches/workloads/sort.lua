local COUNT, items, seed, total = 50000, {}, 1, 0

local function sort(low, high)
  if low >= high then return end
  local pivot, split = items[high], low
  for i = low, high do
    local item = items[i]
    if item <= pivot then
      items[i] = items[split]
      items[split] = item
      split = split + 1
    end
  end
  sort(low, split - 2)
  sort(split, high)
end

for round = 0, 29 do
  for i = 1, COUNT do
    seed = seed * 16807 % 2147483647
    items[i] = seed % 100000
  end
  sort(1, COUNT)
  total = total + items[round * 1000 + 1]
end
print(total)
