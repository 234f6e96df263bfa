local BODIES, STEP, sqrt = 16, 0.001, math.sqrt
local xs, ys, dxs, dys = {}, {}, {}, {}
for i = 0, BODIES - 1 do
  xs[i + 1], ys[i + 1], dxs[i + 1], dys[i + 1] = i * 7 % 16 + 0.0, i * i % 11 + 0.0, 0.0, 0.0
end
for _ = 1, 20000 do
  for i = 1, BODIES do
    for j = i + 1, BODIES do
      local x, y = xs[j] - xs[i], ys[j] - ys[i]
      local square = x * x + y * y + 0.5
      local pull = STEP / (square * sqrt(square))
      dxs[i] = dxs[i] + x * pull
      dys[i] = dys[i] + y * pull
      dxs[j] = dxs[j] - x * pull
      dys[j] = dys[j] - y * pull
    end
    xs[i] = xs[i] + dxs[i] * STEP
    ys[i] = ys[i] + dys[i] * STEP
  end
end
print(math.floor(xs[1] * 1000000))
