package candidates_test

import (
	"context"
	"fmt"
	"strings"

	"lpscreen/internal/input/candidates"
	"lpscreen/internal/input/model"
)

func ExampleRead() {
	base, _ := model.Read("plan.lp", strings.NewReader("min x + y\nst\n demand_north: x >= 100\n demand_south: y >= 40\nend"))
	const file = `candidate,change,row,value
boom,rhs,demand*,times 1.5
`
	list, err := candidates.Read(context.Background(), "study.csv", strings.NewReader(file), base, candidates.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	defer list.Close()
	for change, err := range list.All() {
		if err != nil {
			fmt.Println(err)
			return
		}
		for _, rhs := range change.RHS {
			fmt.Println(change.Name, base.RowNames[rhs.Index], rhs.Value)
		}
	}
	// Output:
	// boom demand_north 150
	// boom demand_south 60
}
