local SIZE, columns, rising, falling = 11, {}, {}, {}
for i = 1, 2 * SIZE do columns[i], rising[i], falling[i] = false, false, false end

local function mark(row, column, taken)
  columns[column] = taken
  rising[row + column] = taken
  falling[row - column + SIZE + 1] = taken
end

local function ways_from(row)
  if row == SIZE then return 1 end
  local ways = 0
  for column = 1, SIZE do
    if not (columns[column] or rising[row + column] or falling[row - column + SIZE + 1]) then
      mark(row, column, true)
      ways = ways + ways_from(row + 1)
      mark(row, column, false)
    end
  end
  return ways
end
print(ways_from(0))
